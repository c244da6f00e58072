// Good complements by a beam search, from the end that an outlook does not cover.
#pragma once

#include "operations/outlook.hpp"

namespace scatfact {

struct Guess {
  Buffer<u32> word;
  Scaled best;     // at most the multiplicity of the word, up to rounding
  Scaled floor;    // the same for the last of the `count` best that were found, or 0 if they were fewer
  Scaled ceiling;  // the most that the outlook allows any complement
};

Guess guess(Outlook& outlook, size_t count);

}  // namespace scatfact
