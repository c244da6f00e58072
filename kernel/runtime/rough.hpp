// Upper bounds on counts of any size, in one machine word.
#pragma once

#include "runtime/budget.hpp"

namespace scatfact {

// 0 is zero, and e << 32 | f stands for 2^(e-1) * (1 + f / 2^32). So they compare as integers do.
using Rough = u64;
constexpr Rough kRoughOne = u64{1} << 32;

// The sum, rounded up.
inline Rough rough_sum(Rough a, Rough b) {
  Rough large = std::max(a, b), small = std::min(a, b);
  u64 shift = std::min<u64>((large >> 32) - (small >> 32), 63);
  u64 fraction = u32(large) + ((kRoughOne | u32(small)) >> shift) + 1;
  if (fraction > kRoughOne) fraction = (fraction + kRoughOne + 1) / 2;
  return small ? (large >> 32 << 32) + fraction : large;
}

// The number is below 2 to this power.
inline size_t rough_bits(Rough number) { return number >> 32; }

}  // namespace scatfact
