// The words of one length that embed in w, and those that do not.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

Automaton scattered_factors(Word w, size_t length);
Natural count_scattered_factors(Word w, size_t length);
// For each word of the set, in order, its number of embeddings in w. The words are no longer than w.
Vector<Natural> count_embeddings_of_each(const Automaton& words, Word w);
// The alphabet is in order, and has every letter of w.
Automaton absent_factors(Word w, size_t length, Word alphabet);

}  // namespace scatfact
