// Operations whose arguments are sets. Each gives the union of its results for all their words.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

Automaton complement_of_sets(const Automaton& w, const Automaton& u);
Natural complement_size_of_sets(const Automaton& w, const Automaton& u);
// Of two sets or more.
Automaton shuffle_of_sets(const std::vector<const Automaton*>& sets);
Automaton scattered_factors_of_set(const Automaton& w, size_t length);
// The alphabet is in order, and has every letter of u.
Automaton supersequences(const Automaton& u, size_t length, Word alphabet);

}  // namespace scatfact
