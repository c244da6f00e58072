// The letters that all references share at one end, and the edits that a read cannot avoid there.
#pragma once

#include "reads/piece_index.hpp"

namespace scatfact {

class Primer {
 public:
  static constexpr size_t kLongest = 64;

  Primer() = default;
  // The longest common start or end of the references, up to `most` letters.
  Primer(const Texts& references, bool at_end, size_t most, u32 wildcard)
      : at_end_(at_end), length_(std::min(most, kLongest)) {
    for (size_t r = 1; r < references.size() && length_; ++r, spend(length_)) {
      size_t shared = 0;
      while (shared < length_ && inward(references[r], shared) == inward(references[0], shared)) ++shared;
      length_ = shared;
    }
    for (size_t p = 0; p < length_; ++p) places_[inward(references[0], p)] |= u64{1} << p;
    if (wildcard != kNone)
      for (u64& places : places_) places |= places_[wildcard];
  }
  size_t length() const { return length_; }

  // The distance to the nearest start or end of the read, by Myers's bit vectors of differences.
  size_t forced_edits(Text read) const {
    u64 rising = ~u64{0}, falling = 0;
    size_t edits = length_, least = edits;
    for (size_t p = 0; p < read.size() && p < length_ + least; ++p) {
      u64 equal = places_[inward(read, p)],
          unchanged = (((equal & rising) + rising) ^ rising) | equal | falling;
      u64 more = falling | ~(unchanged | rising), fewer = rising & unchanged;
      edits += (more >> (length_ - 1) & 1) - (fewer >> (length_ - 1) & 1);
      least = std::min(least, edits);
      more = more << 1 | 1;
      rising = fewer << 1 | ~(unchanged | more);
      falling = more & unchanged;
    }
    return least;
  }

 private:
  Byte inward(Text word, size_t p) const { return word[at_end_ ? word.size() - 1 - p : p]; }

  bool at_end_ = false;
  size_t length_ = 0;
  u64 places_[256] = {};  // of each letter
};

}  // namespace scatfact
