// The size of C(w,u) without states: one big number for each letter of u, swept along w from both ends.
#pragma once

#include <optional>

#include "complement/band.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

// Nothing where the automaton would be quicker, which takes little time to find out. That is also so unless
// the band has `least_height` cells for each letter of w.
std::optional<Natural> size_by_sweep(const Band& band, size_t least_height);

// For the tests, as short words would never be swept: with much patience, in strips of so many levels, of
// which those from `forward_levels` on go backwards, and on all threads. Nothing if the words are too
// repetitive even so.
std::optional<Natural> forced_sweep(Word w, Word u, size_t strip_levels, size_t forward_levels);

}  // namespace scatfact
