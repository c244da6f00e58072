// References cut into pieces of one length, to look up which of them have a piece in a given slot.
#pragma once

#include "runtime/interner.hpp"

namespace scatfact {

using Byte = unsigned char;
using Text = Span<Byte>;

// Words end to end, with one byte a letter. Eight bytes can be read after each.
struct Texts {
  Buffer<Byte> letters;
  Buffer<size_t> starts;  // and one past the last

  size_t size() const { return starts.size() - 1; }
  Text operator[](size_t word) const { return {&letters[starts[word]], starts[word + 1] - starts[word]}; }
};

// Slot s of a reference is its letters from s * length to (s + 1) * length.
class PieceTable {
 public:
  // `variety` is about how many different pieces there are.
  PieceTable(const Texts& references, size_t length, double variety);
  size_t length() const { return length_; }

  // The references that have this piece in this slot, and a few others.
  struct Bucket {
    u32 begin, end, tag;
  };
  Bucket find(size_t slot, const Byte* piece) const {
    u64 key = hash(slot, piece);
    const u32* start = &starts_[key >> shift_];
    return {start[0], start[1], tag_of(key)};
  }
  void prefetch(Bucket bucket) const { __builtin_prefetch(entries_.data() + bucket.begin); }
  template <class Visit>
  void each_reference(Bucket bucket, Visit visit) const {
    for (u32 e = bucket.begin; e < bucket.end; ++e)
      if (u32 reference = entries_[e] ^ bucket.tag; reference <= reference_mask_) visit(reference);
  }

 private:
  u64 hash(size_t slot, const Byte* piece) const {
    u64 key = slot * kGoldenRatio, letters;
    for (size_t left = length_;; left -= 8, piece += 8) {
      std::memcpy(&letters, piece, 8);
      if (left <= 8) return finish(finish(key ^ letters << (64 - 8 * left) >> (64 - 8 * left)));
      key = finish(key ^ letters);
    }
  }
  // The bits of an entry that a reference's number leaves free tell most pieces of a bucket apart.
  u32 tag_of(u64 key) const { return u32(key) & ~reference_mask_; }

  size_t length_;
  int shift_;
  u32 reference_mask_;
  Buffer<u32> starts_, entries_;
};

}  // namespace scatfact
