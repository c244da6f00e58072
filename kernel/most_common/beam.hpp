// Good complements by a beam search, from the end that the bounds do not cover.
#pragma once

#include "most_common/bounds.hpp"

namespace scatfact {

struct BeamResult {
  Buffer<u32> word;
  Scaled best;     // at most the multiplicity of the word, up to rounding
  Scaled floor;    // the same for the last of the `count` best that were found, or 0 if they were fewer
  Scaled ceiling;  // the most that the bounds allow any complement
};

BeamResult beam_search(Bounds& bounds, size_t count);

}  // namespace scatfact
