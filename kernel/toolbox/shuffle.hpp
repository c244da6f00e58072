#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

// The words that are a shuffle of each pair. There must be a pair, and all must have one total length.
Automaton common_shuffles(const std::vector<std::pair<Word, Word>>& pairs);

}  // namespace scatfact
