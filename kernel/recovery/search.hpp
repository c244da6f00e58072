#pragma once

#include "recovery/problem.hpp"

namespace scatfact {

// All unknown words with S = C(w,u), or without `exact` with S in C(w,u). Only the `candidates` are tried,
// unless that is null. Neither set may be empty.
std::optional<Automaton> search_solutions(RecoveryProblem problem, const Automaton& S, bool exact,
                                          const Automaton* candidates, size_t steps);

}  // namespace scatfact
