// The letters that all references share at one end, and the edits that a read cannot avoid there.
#pragma once

#include <iterator>

#include "index/short_word.hpp"

namespace scatfact {

template <bool kAtEnd>
class Primer {
 public:
  Primer() = default;
  // The longest common start or end of the references, up to `most` letters.
  Primer(const Texts& references, size_t most, Wildcards wildcards) {
    const auto first = inward(references[0]);
    size_t length = std::min(most, ShortWord::kLongest);
    for (size_t r = 1; r < references.size() && length; ++r, spend(length))
      length = std::mismatch(first, first + length, inward(references[r])).first - first;
    letters_ = ShortWord(first, length);
    for (size_t p = 0; p < length; ++p)
      for (u32 letter = 0; letter < 256; ++letter)
        if (wildcards.stands_for(first[p], letter)) letters_.allow(Byte(letter), p);
  }
  size_t length() const { return letters_.length(); }

  // The distance to the nearest start or end of the read, or with kAnywhere to its nearest factor.
  template <bool kAnywhere = false>
  size_t forced_edits(Text read) const {
    return letters_.least_edits<kAnywhere>(inward(read), read.size());
  }

 private:
  static auto inward(Text word) {
    if constexpr (kAtEnd)
      return std::make_reverse_iterator(word.end());
    else
      return word.begin();
  }

  ShortWord letters_;
};

}  // namespace scatfact
