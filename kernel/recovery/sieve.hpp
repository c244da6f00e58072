#pragma once

#include "recovery/problem.hpp"

namespace scatfact {

// A set that has every unknown word with C(w,u) = S, and seldom another. A longer `reach` of the scouts takes
// more work, and lets fewer others through. S must not be empty, nor its words longer than a given w.
std::optional<Automaton> sieve_candidates(RecoveryProblem problem, const Automaton& S, size_t reach,
                                          size_t steps);

}  // namespace scatfact
