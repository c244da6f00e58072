#include "operations/pieces.hpp"

#include <numeric>

#include "automaton/arc.hpp"

namespace scatfact {

PieceTable::PieceTable(const Texts& references, size_t length, double variety)
    : length_(length), reference_mask_(u32((u64{1} << bit_length(references.size())) - 1)) {
  size_t pieces = 0, slots = 0;
  for (size_t r = 0; r < references.size(); ++r) {
    pieces += references[r].size() / length;
    slots = std::max(slots, references[r].size() / length);
  }
  if (pieces >= kNone) throw LimitReached{"pieces of references", double(kNone - 1)};
  // While the table is small it is kept sparse, since most look-ups should find nothing.
  size_t buckets = std::max(pieces / 2, std::min<size_t>(2 * pieces, 1 << 17));
  shift_ = 64 - bit_length(size_t(std::min(double(buckets), 4 * variety * double(slots))) | 1);
  auto each_piece = [&](auto visit) {
    for (u32 r = 0; r < references.size(); ++r) {
      Text reference = references[r];
      for (size_t slot = 0; (slot + 1) * length <= reference.size(); ++slot)
        visit(r, hash(slot, &reference[slot * length]));
      spend(reference.size());
    }
  };
  starts_.assign((size_t{1} << (64 - shift_)) + 1, 0);
  each_piece([&](u32, u64 key) { ++starts_[key >> shift_]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(pieces);
  each_piece([&](u32 r, u64 key) { entries_[--starts_[key >> shift_]] = tag_of(key) | r; });
}

}  // namespace scatfact
