#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

// With `finding_word`, `given` is u and the result is all w; otherwise it is w and the result is all u. Each
// has S = C(w,u), or without `exact` S in C(w,u). Only `candidates` are tried, unless that is null. S and the
// candidates must not be empty, and the lengths must fit.
Automaton recover(Word given, bool finding_word, const Automaton& S, bool exact, const Automaton* candidates);

}  // namespace scatfact
