// What counts as a best alignment of a read to a word w.
#pragma once

#include "automaton/arc.hpp"

namespace scatfact {

// Whose letters cost nothing before and after the other word.
enum class FreeEnds { kNeither, kRead, kReference };

struct Rules {
  FreeEnds free_ends = FreeEnds::kNeither;
  bool fewest_gaps = false;
  u32 wildcard = kNone;  // a letter of w that matches any
};

}  // namespace scatfact
