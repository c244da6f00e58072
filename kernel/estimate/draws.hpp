// Random paths, of which those that are accepted spell uniform words of C(w,u).
#pragma once

#include "estimate/paths.hpp"

namespace scatfact {

// Makes independent draws. In each, every word is accepted with probability exactly 1 / paths.bound().
// Returns the first `wanted` of the accepted words end to end, and how many were accepted in all. They depend
// on the key, and on neither the threads nor the platform.
std::pair<Buffer<u32>, size_t> draw(const Paths& paths, Word key, size_t draws, size_t wanted);

}  // namespace scatfact
