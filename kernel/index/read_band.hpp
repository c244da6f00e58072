// One read against many references, in a band of 64 diagonals that is one machine word (Myers; Hyyrö).
#pragma once

#include "index/reference_index.hpp"

namespace scatfact {

class ReadBand {
 public:
  static constexpr size_t kMostEdits = 63;

  void prepare(Text read, const ReferenceIndex& index) {
    length_ = read.size();
    stride_ = length_ / 64 + 5;  // the band reaches past both ends
    places_.assign(256 * stride_, 0);
    auto allow = [&](Byte letter, size_t p) { places_[letter * stride_ + 1 + p / 64] |= u64{1} << p % 64; };
    for (size_t p = 0; p < length_; ++p) allow(read[p], p);
    index.each_wild_match(read, allow);
  }

  // Follows the diagonal of the last cell, along which the distance never falls.
  bool is_within(Text reference, size_t most) const {
    const std::ptrdiff_t last = std::ptrdiff_t(length_) - std::ptrdiff_t(reference.size());
    size_t edits = std::abs(last);
    if (edits > most) return false;
    const size_t above = (most - last) / 2, bit = above + last;  // the band starts so far above the main one
    u64 rising = ~u64{0} << above, falling = ~rising;
    for (size_t j = 0; j < reference.size(); ++j) {
      u64 equal = bits_at(&places_[reference[j] * stride_], 64 + j - above);
      u64 unchanged = (((equal & rising) + rising) ^ rising) | equal | falling;
      if ((edits += ~unchanged >> bit & 1) > most) return false;
      u64 more = falling | ~(unchanged | rising);
      rising = (rising & unchanged) | ~(unchanged >> 1 | more);
      falling = unchanged >> 1 & more;
    }
    return true;
  }

 private:
  size_t length_ = 0, stride_ = 0;
  Buffer<u64> places_;  // of each letter
};

}  // namespace scatfact
