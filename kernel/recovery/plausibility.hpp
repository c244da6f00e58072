#pragma once

#include "recovery/problem.hpp"

namespace scatfact {

// False only if the words of S are not all anagrams, or do not all embed in a given w. Then nothing is a
// solution, which a search would find out late. S must not be empty.
bool may_be_complements(RecoveryProblem problem, const Automaton& S);

}  // namespace scatfact
