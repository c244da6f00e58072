// Where many reads differ from their nearest references.
#pragma once

#include "reads/nearest.hpp"

namespace scatfact {

// Shares are whole numbers of this part of a read, so that their sums do not depend on their order. It is the
// least common multiple of 1 to 24, which makes the usual shares exact.
constexpr u64 kShareUnit = 5354228880;

struct PartProfile {
  static constexpr u32 kUnmatched = ~u32{0}, kTied = u32{1} << 31;
  Buffer<u32> references;  // for each read: its nearest, or the first of several plus kTied, or kUnmatched
  size_t edits = 0;        // of the reads that have one nearest
  // Triples of a reference (0 if they are pooled), a place, and what to add there. Position p has the places
  // from 5p on: deleted, substituted and inserted in shares, then surely and maybe deleted in reads.
  Buffer<u64> sums;
};

// `reads` are end to end. `reversed` is empty, or the reverse complement of that whole text.
PartProfile profile_part(const ReferenceIndex& index, Word reads, Word reversed, Word lengths, bool pooled);

}  // namespace scatfact
