// Splitting w into two given words.
#pragma once

#include <optional>

#include "runtime/buffer.hpp"

namespace scatfact {

bool is_shuffle(Word w, Word u, Word v);
// The positions of u and then those of v, with each letter of u as early as it can be.
std::optional<Buffer<u32>> unshuffle(Word w, Word u, Word v);
bool has_disjoint_copies(Word w, Word u);

}  // namespace scatfact
