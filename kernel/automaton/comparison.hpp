// Whether a rule gives a known set, without building its own.
#pragma once

#include "automaton/driver.hpp"

namespace scatfact {

// Keeps two levels, and stops at the first that differs. The rule must have no dead ends, and words of the
// length of the set, which must not be empty.
bool rule_gives(Rule& rule, const Automaton& set);

}  // namespace scatfact
