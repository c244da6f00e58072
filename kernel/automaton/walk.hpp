// Listing a set without its automaton, by a depth-first walk through states that have no dead ends.
#pragma once

#include <memory>

#include "runtime/interner.hpp"

namespace scatfact {

// A set's states, made one at a time. Every state must lead to a word. Letters are ranks in `alphabet`.
class Steps {
 public:
  // The two least letters that lead on, or kNoLetter.
  static constexpr u32 kNoLetter = ~u32{0};
  struct Choice {
    u32 least = kNoLetter, second = kNoLetter;
    void offer(u32 rank) {
      if (rank != least) second = std::min(second, std::max(least, rank));
      least = std::min(least, rank);
    }
  };

  virtual ~Steps() = default;
  // Among the letters of rank `from` or more.
  virtual Choice choose(size_t level, Key state, u32 from) const = 0;
  virtual void step(size_t level, Key state, u32 rank, Buffer<u64>& next) const = 0;

  Buffer<u32> alphabet;
  Buffer<u64> start;  // empty if the set is
  size_t length = 0;
};

// A word as ranks, which answers for 64 places at once.
class Letters {
 public:
  Letters(Word word, Word alphabet) : planes(word, alphabet), ranks_(ranks_of(word, alphabet)) {}
  // Offers the letters at place + b for the bits b of `members`.
  SCATFACT_INLINE void offer(size_t place, u64 members, u32 from, Steps::Choice& choice) const {
    while (members) {
      u32 rank = ranks_[place + lowest_bit(members)];
      if (rank >= from) choice.offer(rank);
      members &= ~planes.has_rank(place, rank);
    }
  }
  const Planes planes;

 private:
  Buffer<u32> ranks_;
};

class Walk {
 public:
  explicit Walk(std::unique_ptr<Steps> steps);
  // The next words in order, end to end, and how many they are.
  std::pair<Buffer<u32>, size_t> take(size_t count);
  // Whether the set is proved to have more than `bound` words. It may have them without a proof.
  bool surely_exceeds(u64 bound) const;

 private:
  // Only the states of one block of levels are kept, and the first of each other block.
  size_t block_of(size_t level) const { return (level + padding_) / block_; }
  Buffer<u64>& state_at(size_t level) { return recent_[(level + padding_) % block_]; }
  void descend(size_t level, u32 from);
  void return_to(size_t level);

  std::unique_ptr<Steps> steps_;
  size_t block_, padding_;  // the padding makes the last block, where most work is done, a whole one
  Vector<Buffer<u64>> recent_, firsts_;
  Buffer<u32> ranks_, word_;
  struct Fork {
    u32 level, rank;
  };
  Buffer<Fork> forks_;
  bool started_ = false;
};

}  // namespace scatfact
