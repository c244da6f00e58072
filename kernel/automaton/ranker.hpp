// From a word to its place in the order of a set, and back.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

// Counts for every state can outweigh the automaton many times. Then only every few levels' are kept, and
// each call computes the others again. The set must outlive the ranker, and must not be empty.
class Ranker {
 public:
  explicit Ranker(const Automaton& set);
  Ranker(const Ranker&) = delete;
  // The words of these ranks, which must be below the size.
  Buffer<u32> select(std::vector<Natural> ranks) const;
  // The word must be in the set.
  Natural rank(Word word) const;

 private:
  template <class Visit>
  void each_level(Visit visit) const;

  const Automaton& set_;
  size_t spacing_ = 1;
  Vector<Tally> kept_;  // of the levels length, length - spacing, length - 2 spacing, ...
};

}  // namespace scatfact
