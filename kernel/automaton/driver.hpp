// The one construction behind every set: expand level by level, then merge equal states backwards.
#pragma once

#include <optional>

#include "automaton/automaton.hpp"
#include "runtime/interner.hpp"

namespace scatfact {

// What differs from one kind of set to another. Level 0 has one state, and all of the last level accept.
class Rule {
 public:
  // Appends the arcs of all states of the level, and returns how many states the next level has. Targets
  // are numbered as they first occur. A dead end has one arc, to kNone, and sets `has_dead_ends`.
  virtual u32 expand(size_t level, Buffer<Arc>& arcs) = 0;
  // The number of words, if there is a quicker way to it than through the states. Asked after the last level.
  virtual std::optional<Natural> size() const { return std::nullopt; }
  bool has_dead_ends = false;
  size_t expected_arcs = 0;  // a guess, which saves copying them as they grow

 protected:
  ~Rule() = default;
};

Automaton build(Rule& rule, size_t length);

// The number of words, in the memory of two levels. The rule must have no dead ends.
Natural count_words(Rule& rule, size_t length);

// Given to a step, which calls it for each letter that leads on, in increasing order.
class Emit {
 public:
  Emit(Buffer<Arc>& arcs, Interner& targets) : arcs_(arcs), targets_(targets) {}
  void operator()(u32 letter, Key target) { arcs_.push_back(Arc::to(targets_.intern(target), letter)); }
  void operator()(u32 letter, u64 target) { (*this)(letter, Key(&target, 1)); }

 private:
  Buffer<Arc>& arcs_;
  Interner& targets_;
};

// Builds the set whose states are keys, from step(level, state, emit). A step that takes much longer than
// reading its key calls spend().
template <class Step>
Automaton build_from_steps(Key start, size_t length, Step step) {
  struct Steps final : Rule {
    explicit Steps(Step& step) : step(step) {}
    u32 expand(size_t level, Buffer<Arc>& arcs) override {
      Interner &states = levels[level % 2], &targets = levels[1 - level % 2];
      targets.clear();
      Emit emit(arcs, targets);
      for (u32 state = 0; state < states.size(); ++state) {
        size_t before = arcs.size();
        step(level, states[state], emit);
        if (arcs.size() == before) {
          arcs.push_back(Arc::to(kNone, 0));
          has_dead_ends = true;
        }
        arcs.back().flag_last();
        if ((work += (arcs.size() - before) * (states[state].size() + 4)) > 4096)
          spend(std::exchange(work, 0));
      }
      return targets.size();
    }
    Step& step;
    Interner levels[2];
    size_t work = 0;
  } rule(step);
  rule.levels[0].intern(start);
  return build(rule, length);
}

template <class Step>
Automaton build_from_steps(u64 start, size_t length, Step step) {
  return build_from_steps(Key(&start, 1), length, std::move(step));
}

}  // namespace scatfact
