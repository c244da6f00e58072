#pragma once

#include "runtime/buffer.hpp"

namespace scatfact {

constexpr u32 kNone = ~u32{0};

// A state is a run of arcs in the order of their letters, the last of them flagged.
struct Arc {
  u32 label;   // the letter, shifted left to make room for the flag
  u32 target;  // a state of the next level, whose states are numbered from 0

  static Arc to(u32 target, u32 letter) { return {letter << 1, target}; }
  u32 letter() const { return label >> 1; }
  u32 last() const { return label & 1; }
  void flag_last() { label |= 1; }
  u64 bits() const { return u64{target} << 32 | label; }
  bool operator==(Arc other) const { return bits() == other.bits(); }
};

}  // namespace scatfact
