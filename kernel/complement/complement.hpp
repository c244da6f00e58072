// C(w,u): all that can be left of w when an embedding of u is deleted.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

Automaton complement(Word w, Word u);
// The same set, pruned by this period (unless 0), and by antichains from this level on. For the tests: short
// words would never choose either.
Automaton pruned_complement(Word w, Word u, size_t period, size_t antichain_level);
Natural complement_size(Word w, Word u);
// Whether C(w,u) is this set, which is not empty. Stops at the first level that differs.
bool complement_equals(Word w, Word u, const Automaton& set);
// Throws LimitReached once the automaton looks like taking more than these steps of spend() on this thread.
Natural complement_size_within(Word w, Word u, double steps);
bool has_unique_complement(Word w, Word u);

}  // namespace scatfact
