// Narrowing a set of candidates for the unknown word by words that must be complements.
#pragma once

#include "recovery/problem.hpp"

namespace scatfact {

// The candidates that have v as a complement. Null stands for all words.
std::optional<Automaton> candidates_leaving(RecoveryProblem problem, const Automaton* candidates, Word v,
                                            size_t steps);

// The candidates, of which there must be some, without the arcs that, for one of the words, lie on no
// candidate which has it as a complement. This loses no candidate that has them all, and never adds a state.
// Also gives the number of splits that each word has on the states: the fewer, the more it rules out.
std::pair<Automaton, std::vector<size_t>> trim_candidates(RecoveryProblem problem,
                                                          const Automaton& candidates,
                                                          std::vector<Word> words);

}  // namespace scatfact
