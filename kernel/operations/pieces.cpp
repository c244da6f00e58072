#include "operations/pieces.hpp"

#include <numeric>

#include "automaton/arc.hpp"

namespace scatfact {

PieceTable::PieceTable(const Texts& references, size_t length, double variety)
    : length_(length),
      chance_entries_(double(references.size()) / variety),
      last_mask_(~u64{0} >> (-8 * length & 63)),
      reference_mask_(u32((u64{1} << bit_length(references.size())) - 1)) {
  size_t pieces = 0, slots = 0;
  for (size_t r = 0; r < references.size(); ++r) {
    pieces += references[r].size() / length;
    slots = std::max(slots, references[r].size() / length);
  }
  if (pieces >= kNone) throw LimitReached{"pieces of references", double(kNone - 1)};
  size_t keys = size_t(std::min(double(pieces), 4 * variety * double(slots)));
  shift_ = 64 - bit_length(keys | 15);
  presence_shift_ = shift_ - 3;
  present_.assign(size_t{1} << (64 - presence_shift_ - 6), 0);
  auto each_piece = [&](auto visit) {
    for (u32 r = 0; r < references.size(); ++r) {
      Text reference = references[r];
      for (size_t slot = 0; (slot + 1) * length <= reference.size(); ++slot)
        visit(r, key_of(slot, &reference[slot * length]));
      spend(reference.size());
    }
  };
  starts_.assign((size_t{1} << (64 - shift_)) + 1, 0);
  each_piece([&](u32, u64 key) {
    ++starts_[key >> shift_];
    present_[key >> presence_shift_ >> 6] |= u64{1} << (key >> presence_shift_ & 63);
  });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(pieces);
  each_piece([&](u32 r, u64 key) { entries_[--starts_[key >> shift_]] = tag_of(key) | r; });
}

}  // namespace scatfact
