// The sets that can be listed without their automata. The words must outlive the walk.
#pragma once

#include "automaton/walk.hpp"

namespace scatfact {

Walk walk_complements(Word w, Word u);
// For tests: the walk for periodic words, on any in which u embeds.
Walk walk_in_blocks(Word w, Word u, size_t block);
Walk walk_shuffles(Word u, Word v);
// The words of this length that embed in w, or that do not. The alphabet is sorted and has all of w's
// letters.
Walk walk_factors(Word w, size_t length, Word alphabet, bool absent);

}  // namespace scatfact
