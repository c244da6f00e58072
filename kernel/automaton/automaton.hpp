// A set of words of one length, as its minimal automaton.
#pragma once

#include "automaton/tally.hpp"

namespace scatfact {

// Level k holds the states reached by k letters, in the order of the least words that reach them. So equal
// sets have equal arrays. The empty set has no state; any other has one in its first and in its last level.
struct Automaton {
  size_t length = 0;
  Buffer<Arc> arcs;
  Buffer<u32> first_arc;    // of each state, and one past the last
  Buffer<u32> first_state;  // of each level, and one past the last
  Natural size;

  bool empty() const { return first_state.empty(); }
  size_t states() const { return empty() ? 0 : first_state[length + 1]; }
  u32 width(size_t level) const { return first_state[level + 1] - first_state[level]; }

  Span<Arc> arcs_of(size_t level, u32 state) const {
    return arcs_between(first_state[level] + state, first_state[level] + state + 1);
  }
  Span<Arc> arcs_of(size_t level) const { return arcs_between(first_state[level], first_state[level + 1]); }

  // The state that the letter leads to, or kNone.
  u32 follow(size_t level, u32 state, u32 letter) const {
    Span<Arc> out = arcs_of(level, state);
    const Arc* arc = std::partition_point(out.begin(), out.end(), [&](Arc a) { return a.letter() < letter; });
    return arc != out.end() && arc->letter() == letter ? arc->target : kNone;
  }

  // Sets `paths` to the number of words from each state of the level, given those of the next level.
  void count_level(size_t level, Tally& next, Tally& paths) const;

 private:
  Span<Arc> arcs_between(size_t state, size_t end) const {
    return {arcs.data() + first_arc[state], first_arc[end] - first_arc[state]};
  }
};

bool accepts(const Automaton& set, Word word);
bool equal(const Automaton& a, const Automaton& b);
Buffer<u32> letters_of(const Automaton& set);
// Source, letter and target of each arc, with the states numbered through all levels.
Buffer<u32> transitions(const Automaton& set);

// Lists the words in order, or in reverse. The set must outlive it.
class Cursor {
 public:
  Cursor(const Automaton& set, bool reverse) : set_(set), reverse_(reverse), more_(!set.empty()) {}
  // The next words, end to end.
  Buffer<u32> take(size_t count);
  // The next words as lines of text. Their letters must be ASCII.
  Buffer<char> take_lines(size_t count);

 private:
  void descend(size_t level, u32 state);
  bool advance();
  template <class Letter>
  Buffer<Letter> take_as(size_t count, bool as_lines);

  const Automaton& set_;
  bool reverse_, more_, started_ = false;
  Buffer<u32> path_;  // the arc taken at each level
  Buffer<u32> word_;
};

}  // namespace scatfact
