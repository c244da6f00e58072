// The rule for C(w,u) when u is short.
#pragma once

#include "automaton/driver.hpp"
#include "complement/band.hpp"
#include "runtime/meter.hpp"

namespace scatfact {

// A level has about |u| + 1 states, too few to pay for a pass of their own for each part of a step. So one
// loop does all, on states that are plain masks of the i in 0..|u|.
class ShortFactorRule final : public Rule {
 public:
  static bool suits(const Band& band);
  explicit ShortFactorRule(const Band& band);
  u32 expand(size_t level, Buffer<Arc>& arcs) override;

 private:
  u32 step(size_t level, Arc*& arcs);

  const Band& band_;
  Buffer<u32> alphabet_, ranks_;
  Buffer<u32> places_;   // of each rank, among the |u| + 1 letters that the level sees: bit p % 32 for w[p]
  Buffer<u32> matches_;  // of each level k: bit i tells whether w[k+i] == u[i]
  Buffer<u32> levels_[2];
  // For each mask, base_ plus its number in the next level. So raising the base empties the table.
  Buffer<u32> numbers_;
  u32 base_ = 1;
  Meter meter_;
};

}  // namespace scatfact
