// Pruning for words that repeat with one short period, whose states are too wide to compare all members.
#pragma once

#include "complement/band.hpp"
#include "runtime/bits.hpp"
#include "runtime/replay.hpp"

namespace scatfact {

// The least shift below 64 that changes at most one letter in a hundred of each word, or 0.
size_t common_period(const Band& band, const Planes& w, const Planes& u);

// Knows, of each two members a period apart, whether one has all the suffixes of the other.
class PeriodPruner {
 public:
  // For the levels from this one on.
  PeriodPruner(const Band& band, const Planes& w, const Planes& u, size_t period, size_t level);
  void move_to(size_t level) { rows_ = covers_.at(level); }

  // Drops members whose suffixes another has. The set starts at machine word `first`.
  SCATFACT_INLINE void prune(u64* bits, size_t first, size_t words) const {
    const u64 *upper_covers = rows_ + first, *lower_covers = rows_ + row_ + first;
    size_t period = period_;
    u64 dropped_next = 0;
    for (size_t j = 0; j < words; ++j) {
      u64 next = j + 1 < words ? bits[j + 1] : 0;
      u64 kept = bits[j] & ~((bits[j] >> period | next << (64 - period)) & upper_covers[j]);
      u64 covering = kept & lower_covers[j];
      bits[j] = kept & ~(covering << period | dropped_next);
      dropped_next = covering >> (64 - period);
    }
  }

 private:
  void find_covers(size_t level, const u64* next_covers, u64* covers);

  const Band& band_;
  const Planes &w_, &u_;
  size_t period_, row_;
  Buffer<u64> scratch_;
  // Two rows for each level. Bit i of the first tells that member i + period covers i; of the second, that i
  // covers i + period.
  Replay covers_;
  const u64* rows_ = nullptr;
};

}  // namespace scatfact
