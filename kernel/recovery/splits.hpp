// Whether one word v is a complement, followed while the unknown word is read.
#pragma once

#include "complement/band.hpp"
#include "recovery/problem.hpp"
#include "runtime/bits.hpp"

namespace scatfact {

// A split deals a prefix of w out to u[:i] and v[:k]. Those that fit the letters read so far are a row of
// bits, numbered by i if w is unknown, and by k if u is. Then v is a complement if the last bit is set at the
// end.
class Splits {
 public:
  Splits(RecoveryProblem problem, Word v);

  size_t row_size() const { return row_size_; }  // in machine words
  Word alphabet() const { return alphabet_; }
  void first_row(u64* row);
  void last_row(u64* row) const;

  // The letters that may follow the row, in order, and perhaps a few more. Valid until the next call.
  Word next_letters(size_t read, const u64* row);

  // The splits after one more letter.
  SCATFACT_INLINE void advance(size_t read, u32 letter, const u64* row, u64* next) {
    const Masks* masks = masks_for(read, letter);
    u64 carry = 0;
    for (size_t j = 0, size = row_size_; j < size; ++j) {
      u64 rising = row[j] & masks[j].rises;
      u64 moved = (row[j] & masks[j].stays) | rising << 1 | carry;
      next[j] = moved = closure(moved, masks[j].runs_on);
      carry = (rising | (moved & masks[j].runs_on)) >> 63;
    }
  }

  // Adds to the row the splits from which this letter leads to one of `next`.
  SCATFACT_INLINE void add_sources(size_t read, u32 letter, const u64* next, u64* row) {
    const Masks* masks = masks_for(read, letter);
    u64 carry = 0;
    for (size_t j = row_size_; j--;) {
      u64 moved = closure_downwards(next[j] | (carry & masks[j].runs_on), masks[j].runs_on);
      row[j] |= (moved & masks[j].stays) | ((moved >> 1 | carry) & masks[j].rises);
      carry = moved << 63;
    }
  }

 private:
  // What a letter does to 64 splits. A letter of w goes to v, and the split stays, or to u, and it rises.
  // After a letter of u it stays, and then runs on for as long as v and w agree.
  struct Masks {
    u64 stays, rises, runs_on;
  };
  static constexpr size_t kCachedLetters = 128;

  static u64 closure_downwards(u64 bits, u64 runs_on) {
    for (int reach = 1; runs_on && reach < 64; runs_on &= runs_on >> reach, reach *= 2)
      bits |= bits >> reach & runs_on;
    return bits;
  }

  const Masks* masks_for(size_t read, u32 letter) {
    size_t slot = letter % kCachedLetters;
    Masks* masks = &masks_[slot * row_size_];
    if (u64 tag = u64{read + 1} << 32 | letter; std::exchange(tags_[slot], tag) != tag)
      find_masks(read, letter, masks);
    return masks;
  }
  void find_masks(size_t read, u32 letter, Masks* masks);
  const u64* agreement(size_t read);

  RecoveryProblem problem_;
  Word v_;
  size_t last_bit_, row_size_;
  Buffer<u32> alphabet_, letters_;
  Planes given_planes_, v_planes_;
  Buffer<u64> agreement_;
  size_t agreement_read_ = kNone;
  Buffer<Masks> masks_;
  u64 tags_[kCachedLetters] = {};  // the place and the letter that each slot of masks is for
};

}  // namespace scatfact
