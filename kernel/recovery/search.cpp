// Reads the unknown word letter by letter, and follows every word of S. A state holds:
// - the state of the candidates;
// - the roots: the marked trees at the first mark of each path. Every word of S needs a mark on its path.
// - for an exact answer, the least depth of a stray: a split that has kept no prefix in S, and must not
// finish.
#include "recovery/search.hpp"

#include "automaton/driver.hpp"
#include "recovery/marked_trees.hpp"

namespace scatfact {
namespace {

struct State {
  Key key;

  static u64 header(u32 candidate, u32 stray) { return u64{candidate} << 32 | stray; }
  u32 candidate() const { return u32(key[0] >> 32); }
  u32 stray() const { return u32(key[0]); }
  Key roots() const { return {key.data() + 1, key.size() - 1}; }
};

class Search {
 public:
  Search(RecoveryProblem problem, const Automaton& S, bool exact, Allowance& allowance)
      : problem_(problem), S_(S), exact_(exact), allowance_(allowance), trees_(problem, S, allowance) {}

  Automaton solutions(const Automaton* candidates) {
    MarkedTrees::Moved first = trees_.start();
    begin_state();
    if (!add_roots(first.tree) || finishes(first.stray)) return {};
    end_state(0, first.stray);
    return build_from_steps(next_, problem_.unknown_length(S_.length), [&](size_t read, Key key, Emit& emit) {
      if (trees_.letters_begun() == read) trees_.begin_letter();
      State state{key};
      if (candidates) {
        for (Arc arc : candidates->arcs_of(read, state.candidate()))
          if (step(state, arc.letter(), arc.target)) emit(arc.letter(), next_);
      } else {
        for (u32 letter : possible_letters(u32(state.roots()[0])))
          if (step(state, letter, 0)) emit(letter, next_);
      }
    });
  }

 private:
  // The letters that keep a mark on the first path of a tree.
  Word possible_letters(u32 root) {
    letters_.clear();
    for (u32 number = root; number != kNone;) {
      MarkedTree tree = trees_.before(number);
      if (u32 letter = trees_.deleted_letter(tree.depth()); tree.marked() && letter != kNone)
        letters_.push_back(letter);
      if (tree.depth() == S_.length) break;
      if (tree.marked() && problem_.finding_word)
        letters_.push_back(S_.arcs_of(tree.depth(), tree.state())[0].letter());
      number = u32(tree.children()[0]);
    }
    std::sort(letters_.begin(), letters_.end());
    return {letters_.data(), size_t(std::unique(letters_.begin(), letters_.end()) - letters_.begin())};
  }

  // A stray may keep any letters, so it deletes the next letter of u as soon as it can.
  u32 moved_stray(u32 stray, u32 letter) const {
    if (problem_.finding_word) return stray + (stray != kNone && trees_.deleted_letter(stray) != letter);
    while (stray <= S_.length && trees_.deleted_letter(stray) != letter) ++stray;
    return stray;
  }

  // Leaves the state after the letter in `next_`, or returns false.
  bool step(State state, u32 letter, u32 candidate) {
    allowance_.use(16 + 8 * state.key.size());
    u32 stray = moved_stray(state.stray(), letter);
    begin_state();
    for (u64 root : state.roots()) {
      MarkedTrees::Moved moved = trees_.move(u32(root), letter);
      stray = std::min(stray, moved.stray);
      if (!add_roots(moved.tree) || finishes(stray)) return false;
    }
    end_state(candidate, stray);
    return true;
  }

  void begin_state() {
    next_.resize(1);
    deepest_root_ = 0;
    ++states_begun_;
  }

  // Adds the subtrees at the first mark of each path. Returns false if a path has none.
  bool add_roots(u32 number) {
    while (last_seen_in_.size() < trees_.trees_after()) last_seen_in_.push_back(0);
    pending_.clear();
    pending_.push_back(number);
    while (!pending_.empty()) {
      number = pending_.back();
      pending_.resize(pending_.size() - 1);
      if (number == kNone) return false;
      if (std::exchange(last_seen_in_[number], states_begun_) == states_begun_) continue;
      MarkedTree tree = trees_.after(number);
      if (tree.marked()) {
        next_.push_back(number);
        deepest_root_ = std::max(deepest_root_, tree.depth());
      } else {
        for (u64 child : tree.children()) pending_.push_back(u32(child));
        allowance_.use(tree.key.size());
      }
    }
    return true;
  }

  // A stray that is no deeper than all marks of some word of S finishes whenever that word does.
  bool finishes(u32 stray) const { return exact_ && stray <= deepest_root_; }

  void end_state(u32 candidate, u32 stray) {
    next_[0] = State::header(candidate, exact_ && stray <= S_.length ? stray : kNone);
    std::sort(next_.begin() + 1, next_.end());
  }

  RecoveryProblem problem_;
  const Automaton& S_;
  bool exact_;
  Allowance& allowance_;
  MarkedTrees trees_;
  Buffer<u64> next_;          // the key of the state that is being made
  Buffer<u64> last_seen_in_;  // for each tree, the last such state that reached it
  u64 states_begun_ = 0;
  u32 deepest_root_ = 0;
  Buffer<u32> pending_, letters_;
};

}  // namespace

std::optional<Automaton> search_solutions(RecoveryProblem problem, const Automaton& S, bool exact,
                                          const Automaton* candidates, size_t steps) {
  return attempt(steps, [&](Allowance& allowance) {
    return Search(problem, S, exact, allowance).solutions(candidates);
  });
}

}  // namespace scatfact
