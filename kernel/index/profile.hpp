// Where many reads differ from their nearest references.
#pragma once

#include "index/placement.hpp"

namespace scatfact {

// Shares are whole numbers of this part of a read, so that their sums do not depend on their order. It is the
// least common multiple of 1 to 24, which makes the usual shares exact.
constexpr std::int64_t kShareUnit = 5354228880;

struct PartProfile {
  using Amounts = Buffer<std::int64_t>;
  static constexpr u32 kUnmatched = ~u32{0}, kTied = u32{1} << 31;
  Buffer<u32> references;  // for each read: its nearest, or the first of several plus kTied, or kUnmatched
  // The rest is of the reads that have one nearest.
  size_t edits = 0, perfect = 0;
  std::int64_t wild = 0;  // the shares of the covered letters that match every base
  // Triples of a reference (0 if they are pooled), a place, and what to add there. Position p has the places
  // from 6p on: deleted, substituted and inserted in shares, surely and maybe deleted in reads, and by what
  // share more reads cover it than the position before.
  Amounts positions;
  Amounts substitutions;                        // triples of the reference's letter, the read's, and shares
  Amounts deletion_lengths, insertion_lengths;  // the shares of runs, by their length
};

PartProfile profile_part(const ReferenceIndex& index, Reads reads, bool pooled);

}  // namespace scatfact
