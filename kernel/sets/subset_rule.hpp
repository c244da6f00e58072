// The subset construction, as a rule for the driver.
#pragma once

#include "automaton/driver.hpp"
#include "runtime/meter.hpp"

namespace scatfact {

using Members = Buffer<u64>;

inline void sort_distinct(Members& members) {
  if (members.size() < 2) return;
  if (members.size() > 1024)
    sort_with_budget(members.begin(), members.end());
  else if (!std::is_sorted(members.begin(), members.end()))
    std::sort(members.begin(), members.end());
  members.resize(std::unique(members.begin(), members.end()) - members.begin());
}

// A state is a sorted set of members: the states of a nondeterministic automaton. `Steps` has
//   begin_level(level)
//   moves(member, add)  calls add(rank of a letter, member) for each move after which a word can still be
//                       finished, so that there are no dead ends
//   close(members)      adds all that the sorted members reach without a letter, and keeps them sorted
template <class Steps>
class SubsetRule final : public Rule {
 public:
  // `start` is closed already.
  SubsetRule(Steps& steps, Word alphabet, Key start)
      : steps_(steps), alphabet_(alphabet), by_rank_(alphabet.size()), ranks_(alphabet.size() + 1) {
    levels_[0].intern(start);
  }

  u32 expand(size_t level, Buffer<Arc>& arcs) override {
    Interner &states = levels_[level % 2], &targets = levels_[1 - level % 2];
    targets.clear();
    steps_.begin_level(level);
    for (u32 state = 0; state < states.size(); ++state) {
      size_t letters = 0;
      for (u64 member : states[state])
        steps_.moves(member, [&](u32 rank, u64 target) SCATFACT_INLINE {
          ranks_[letters] = rank;
          letters += by_rank_[rank].empty();
          by_rank_[rank].push_back(target);
        });
      if (letters > 1) std::sort(ranks_.begin(), ranks_.begin() + letters);
      for (u32 rank : Word(ranks_.data(), letters)) {
        Members& members = by_rank_[rank];
        sort_distinct(members);
        steps_.close(members);
        arcs.push_back(Arc::to(targets.intern(members), alphabet_[rank]));
        meter_.add(4 * members.size());
        members.clear();
      }
      arcs.back().flag_last();
    }
    return targets.size();
  }

 private:
  Steps& steps_;
  Word alphabet_;
  Vector<Members> by_rank_;
  Buffer<u32> ranks_;  // those that have members
  Interner levels_[2];
  Meter meter_;
};

}  // namespace scatfact
