// Counts outgrow a double, so each cell of the band gets a unit of its own: a power of two near a coarse
// bound on the ways on from it.
#pragma once

#include "complement/band.hpp"

namespace scatfact {

class CellUnits {
 public:
  explicit CellUnits(const Band& band);
  std::int64_t exponent(size_t k, size_t i) const { return bounds_[row_[k] + i] >> kFractionBits; }
  // In the cell's unit: the coarse bound, which lets every later cell choose its own suffix.
  double bound(size_t k, size_t i) const { return 1 + double(bounds_[row_[k] + i] % kOne) / kOne; }

  const Band& band;
  Buffer<u32> ranks;  // of the letters of w
  size_t letters;

 private:
  static constexpr u32 kFractionBits = 8, kOne = 1 << kFractionBits;
  Buffer<size_t> row_;
  Buffer<u32> bounds_;
};

}  // namespace scatfact
