// Of the ways to place one job in a log, one whose hidden fields repeat as the job's own do.
#pragma once

#include "logs/placement.hpp"

namespace scatfact {

// A variable is some fields that are equal in the job. The first of them that is placed binds it to the log's
// value there, and each later one that meets another value costs its weight. This finds the way of least
// cost, and then the shortest, that places `wanted` letters, which must be as many as w and u have in common.
//
// `fields` has four numbers for each field of a variable, in the order of the job: its position in u, its
// variable, its column and its weight. A column has a value for each place in w of one letter, and 0 equals
// nothing. The positions in `barred` are not used. About `effort` ways are followed in all.
//
// The result has a position for each letter of u, or kNone, and says whether it is proved the best.
Placement place_linked(Word w, Word u, size_t wanted, Word fields, const std::vector<Word>& columns,
                       Word barred, size_t effort);

}  // namespace scatfact
