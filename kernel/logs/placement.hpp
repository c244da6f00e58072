// Where in w several jobs can lie, each on letters of its own. A job is a set, and stands for any of its
// words.
#pragma once

#include <optional>

#include "automaton/automaton.hpp"

namespace scatfact {

// In both, no job is the empty set.

// The positions of the first job, then those of the second, and so on; and whether no state was dropped, so
// that no positions mean that there are none.
using Placement = std::pair<std::optional<Buffer<u32>>, bool>;

// A search that keeps the `width` most promising states of each level.
Placement place(Word w, const std::vector<const Automaton*>& jobs, size_t width);
// A byte for each position: whether some placement uses it. The cost is the product of the jobs' states.
Buffer<char> usable_positions(Word w, const std::vector<const Automaton*>& jobs);

}  // namespace scatfact
