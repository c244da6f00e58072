// The exact state of a prefix of a complement, which it takes to count the embeddings that leave it.
#pragma once

#include "complement/band.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

// For a prefix of k letters: in how many ways w[:k+i] splits into it and u[:i]. The entries are in the order
// of i, without zeros, and within the band.
class Weights {
 public:
  // Of the empty prefix.
  explicit Weights(const Band& band);
  // Of a prefix of `level` letters with one more.
  Weights(const Band& band, size_t level, const Weights& prefix, u32 letter);

  size_t size() const { return size_; }
  u32 cell(size_t j) const { return u32(words_[j * stride_]); }
  Scaled rounded(size_t j) const {
    return round_limbs(stride_ - 1, [&](size_t limb) { return ways(j)[limb]; });
  }
  // Of the last entry, which for a whole complement is its multiplicity.
  Natural last_ways() const;
  // The sign of the ways of entry j less those of the other's entry.
  int compare(size_t j, const Weights& other, size_t other_j) const {
    const u64 *mine = ways(j), *theirs = other.ways(other_j);
    for (size_t limb = std::max(stride_, other.stride_) - 1; limb--;) {
      u64 a = limb + 1 < stride_ ? mine[limb] : 0, b = limb + 1 < other.stride_ ? theirs[limb] : 0;
      if (a != b) return a < b ? -1 : 1;
    }
    return 0;
  }

  // Sets `letters` to those that can follow the prefix, in order.
  void next_letters(const Band& band, size_t level, Vector<u32>& letters) const;

  template <class Unwanted>
  void erase_cells(Unwanted unwanted) {
    size_t kept = 0;
    for (size_t j = 0; j < size_; ++j) {
      if (unwanted(cell(j))) continue;
      if (kept < j) std::copy_n(&words_[j * stride_], stride_, &words_[kept * stride_]);
      ++kept;
    }
    size_ = u32(kept);
  }

 private:
  const u64* ways(size_t j) const { return &words_[j * stride_ + 1]; }

  Vector<u64> words_;  // for each entry its i, and then the same number of limbs, least significant first
  u32 size_ = 0, stride_ = 2;
};

}  // namespace scatfact
