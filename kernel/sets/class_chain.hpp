// The complements of a word less a chain of letter classes, such as a word with unknown letters.
#pragma once

#include <array>

#include "automaton/driver.hpp"
#include "sets/set_graph.hpp"

namespace scatfact {

// As for two words, a state after k kept letters is the set of i such that i letters of u are deleted from
// w[:k+i]. It is one machine word: its least member above a window of 32 bits.
class ClassChainRule final : public Rule {
 public:
  struct TooWide {};  // thrown when a state outgrows its window

  static bool suits(const Graph& u, Word alphabet) {
    return u.states() == u.length() + 1 && alphabet.size() <= kLetters;
  }

  // w is one word, and no shorter than u.
  ClassChainRule(const Graph& w, const Graph& u, Word alphabet);
  bool embeds() const { return lowest_[0] == 0; }
  u32 expand(size_t level, Buffer<Arc>& arcs) override;

 private:
  static constexpr size_t kLetters = 4;

  void find_matches(size_t level);
  u64 closed(u64 part) const;

  std::array<u32, kLetters> letters_{};
  std::array<Buffer<u64>, kLetters> in_w_, in_u_;  // a bit for each place that has the letter
  Buffer<u32> lowest_;                             // on each level, the least i whose rest of u embeds
  Buffer<u64> matches_, states_, parts_;
  Slots slots_;
  u32 highest_offset_ = 0;
};

}  // namespace scatfact
