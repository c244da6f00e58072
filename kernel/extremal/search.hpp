// The exhaustive search of all words that begin with a prefix.
#pragma once

#include <cstddef>

#include "records.hpp"
#include "tails.hpp"

namespace extremal {

// Improves `records` by every (w,u) with w of length n, beginning with `prefix`, and least of its class.
// Throws bad_alloc past `memory` bytes.
void search(int n, const Word& prefix, const Tails& tails, Records& records, std::size_t memory,
            const Poll& poll);

}  // namespace extremal
