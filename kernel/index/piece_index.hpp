// References cut into pieces of one length, to look up which of them have a piece in a given slot.
#pragma once

#include "alignments/rules.hpp"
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

// A reference is cut into slots of one length, without its first `head` and its last `tail` letters.
class PieceTable {
 public:
  // `variety` is about how many different pieces there are.
  PieceTable(const Texts& references, size_t head, size_t tail, size_t length, double variety,
             Wildcards wildcards);
  size_t length() const { return length_; }
  size_t slots_in(size_t letters) const { return (letters - head_ - tail_) / length_; }
  size_t start_of(size_t slot) const { return head_ + slot * length_; }
  // How many references have a random piece in a slot.
  double chance_entries() const { return chance_entries_; }

  u64 key_of(size_t slot, const Byte* piece) const {
    u64 key = slot * kGoldenRatio, letters;
    for (size_t left = length_;; left -= 8, piece += 8) {
      std::memcpy(&letters, piece, 8);
      if (left <= 8) return finish((key + (letters & last_mask_)) * kGoldenRatio);
      key = finish((key + letters) * kGoldenRatio);
    }
  }
  // The pieces that have a wildcard are kept together, and taken to be in every read.
  u64 wild_key(size_t slot) const { return finish(~slot * kGoldenRatio); }
  // Most pieces of a read are in no reference, and this small table says so for nearly all of them.
  bool may_have(u64 key) const {
    return present_[key >> presence_shift_ >> 6] >> (key >> presence_shift_ & 63) & 1;
  }

  void prefetch_presence(u64 key) const { __builtin_prefetch(&present_[key >> presence_shift_ >> 6]); }
  void prefetch_bucket(u64 key) const { __builtin_prefetch(&starts_[key >> shift_]); }

  // The references that have the key's piece in its slot, and a few others.
  struct Bucket {
    u32 begin, end, tag;
  };
  Bucket find(u64 key) const {
    const u32* start = &starts_[key >> shift_];
    __builtin_prefetch(entries_.data() + start[0]);
    return {start[0], start[1], tag_of(key)};
  }
  template <class Visit>
  void each_reference(Bucket bucket, Visit visit) const {
    for (u32 e = bucket.begin; e < bucket.end; ++e)
      if (u32 reference = entries_[e] ^ bucket.tag; reference <= reference_mask_) visit(reference);
  }

 private:
  // The bits of an entry that a reference's number leaves free tell most pieces of a bucket apart.
  u32 tag_of(u64 key) const { return u32(key) & ~reference_mask_; }

  size_t head_, tail_, length_;
  double chance_entries_;
  u64 last_mask_;  // of the letters in a piece's last machine word
  int shift_, presence_shift_;
  u32 reference_mask_;
  Buffer<u64> present_;
  Buffer<u32> starts_, entries_;
};

}  // namespace scatfact
