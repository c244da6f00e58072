// What the suffixes of two words have in common, in time that grows with their differences, as in diff: about
// P steps for each letter that the longer word leaves over, if the shorter leaves over P. See Wu, Manber,
// Myers and Miller, "An O(NP) sequence comparison algorithm" (1990).
#pragma once

#include <optional>

#include "automaton/automaton.hpp"

namespace scatfact {

class Differences {
 public:
  Differences(Word w, Word u, size_t most_steps = ~size_t{0});

  // Whether w[p:] and u[i:] have k letters in common, where w[:p] and u[:i] have `longest` - k.
  bool share(size_t p, size_t i, size_t k) const { return swapped_ ? holds(i, p, k) : holds(p, i, k); }
  // The alphabet is in order, and has all letters of both words.
  Automaton longest_common_factors(Word alphabet) const;

  std::optional<size_t> longest;  // the length of those factors, unless it took too many steps

 private:
  // Row e says for each d the greatest k such that the last k + d letters of the long word and the last k + e
  // of the short one have k in common. Only the d at which k grows are stored.
  struct Corner {
    u32 d, k;
  };

  size_t add_row(size_t most_d);
  bool holds(size_t in_long, size_t in_short, size_t k) const;

  bool swapped_;
  Word long_, short_;
  Buffer<Corner> corners_;
  Buffer<size_t> rows_;  // the first corner of each row, and one past the last
};

}  // namespace scatfact
