#include "index/piece_index.hpp"

#include <numeric>

namespace scatfact {

PieceTable::PieceTable(const Texts& references, size_t head, size_t tail, size_t length, double variety,
                       Wildcards wildcards)
    : head_(head),
      tail_(tail),
      length_(length),
      chance_entries_(double(references.size()) / variety),
      last_mask_(~u64{0} >> (-8 * length & 63)),
      reference_mask_(u32((u64{1} << bit_length(references.size())) - 1)) {
  size_t pieces = 0, slots = 0;
  for (size_t r = 0; r < references.size(); ++r) {
    pieces += slots_in(references[r].size());
    slots = std::max(slots, slots_in(references[r].size()));
  }
  if (pieces >= kNone) throw LimitReached{"pieces of references", double(kNone - 1)};
  size_t keys = size_t(std::min(double(pieces), 4 * variety * double(slots)));
  shift_ = 64 - bit_length(keys | 15);
  presence_shift_ = shift_ - 4;
  present_.assign(size_t{1} << (64 - presence_shift_ - 6), 0);
  // A piece is visited a while after its key is made, by when its bucket has been fetched.
  auto each_piece = [&](auto visit) {
    constexpr size_t kDelay = 32;
    std::pair<u32, u64> waiting[kDelay];
    size_t made = 0;
    for (u32 r = 0; r < references.size(); ++r) {
      Text reference = references[r];
      for (size_t slot = 0, end = slots_in(reference.size()); slot < end; ++slot) {
        auto& [owner, key] = waiting[made % kDelay];
        if (made++ >= kDelay) visit(owner, key);
        owner = r;
        const Byte* piece = &reference[start_of(slot)];
        const bool is_wild = wildcards.occur_in(Text(piece, length));
        prefetch_bucket(key = is_wild ? wild_key(slot) : key_of(slot, piece));
        prefetch_presence(key);
      }
      spend(reference.size());
    }
    for (size_t p = 0; p < std::min(made, kDelay); ++p) visit(waiting[p].first, waiting[p].second);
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
