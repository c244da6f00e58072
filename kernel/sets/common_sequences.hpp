// The words in which several words all embed, and those that embed in them all.
#pragma once

#include <optional>

#include "automaton/automaton.hpp"

namespace scatfact {

// In both, there is at least one word, and the alphabet is in order and has all their letters.

// With no length, the shortest.
Automaton common_supersequences(const std::vector<Word>& words, std::optional<size_t> length, Word alphabet);
// With no length, the longest.
Automaton common_factors(const std::vector<Word>& words, std::optional<size_t> length, Word alphabet);

}  // namespace scatfact
