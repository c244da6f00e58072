// C(w,u): all that can be left of w when an embedding of u is deleted.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

Automaton complement(Word w, Word u);
Natural complement_size(Word w, Word u);
bool has_unique_complement(Word w, Word u);

}  // namespace scatfact
