// What counts as a best alignment of a read to a word w.
#pragma once

#include "alignments/wildcards.hpp"

namespace scatfact {

// Whose letters cost nothing before and after the other word.
enum class FreeEnds { kNeither, kRead, kReference };

struct Rules {
  FreeEnds free_ends = FreeEnds::kNeither;
  bool fewest_gaps = false;
  Wildcards wildcards;
};

}  // namespace scatfact
