// The edits of up to 64 letters against a text, by Myers's bit vectors of differences.
#pragma once

#include "index/piece_index.hpp"

namespace scatfact {

class ShortWord {
 public:
  static constexpr size_t kLongest = 64;

  ShortWord() = default;
  template <class Iterator>
  ShortWord(Iterator letters, size_t length) : length_(length) {
    for (size_t p = 0; p < length; ++p) places_[letters[p]] |= u64{1} << p;
  }
  size_t length() const { return length_; }

  // Lets a letter of the texts match position p too.
  void allow(Byte letter, size_t p) { places_[letter] |= u64{1} << p; }

  // The distance to the nearest prefix of the text, or with kAnywhere to its nearest factor. Above
  // `most`, it is only some number that is above too.
  template <bool kAnywhere, class Iterator>
  size_t least_edits(Iterator text, size_t letters, size_t most = kLongest) const {
    u64 rising = ~u64{0}, falling = 0;
    size_t edits = length_, least = edits;
    for (size_t p = 0; p < letters && least && (kAnywhere || p < length_ + least); ++p) {
      const u64 equal = places_[text[p]],
                unchanged = (((equal & rising) + rising) ^ rising) | equal | falling;
      u64 more = falling | ~(unchanged | rising), fewer = rising & unchanged;
      edits += (more >> (length_ - 1) & 1) - (fewer >> (length_ - 1) & 1);
      least = std::min(least, edits);
      if (edits > most + (letters - 1 - p)) break;
      more = more << 1 | !kAnywhere;
      rising = fewer << 1 | ~(unchanged | more);
      falling = more & unchanged;
    }
    return least;
  }

 private:
  size_t length_ = 0;
  u64 places_[256] = {};  // of each letter
};

}  // namespace scatfact
