// Sets from lists, from stored arcs and from other sets.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

// `words` is `count` words of one length, end to end, in any order and with any repeats.
Automaton from_words(Word words, size_t count);

// The non-empty set with these arcs. Throws std::invalid_argument if they form no layered automaton over
// the letters below `letter_bound`.
Automaton from_arcs(Word stored, size_t length, u32 letter_bound);

// The words that are only in a, only in b, or in both, as chosen. Non-empty sets must have one length.
Automaton combine(const Automaton& a, const Automaton& b, bool only_a, bool only_b, bool both);

// `before` is the set's letters in order, and `after` the distinct letters that they become.
Automaton relabel(const Automaton& set, Word before, Word after);

}  // namespace scatfact
