// Words that are a shuffle of some root with itself.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

bool is_shuffle_square(Word w);
Automaton shuffle_roots(Word w);

}  // namespace scatfact
