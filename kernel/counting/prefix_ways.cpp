#include "counting/prefix_ways.hpp"

#include "runtime/bits.hpp"

namespace scatfact {

Weights::Weights(const Band& band)
    : words_(2 * (size_t{band.highest(0)} + 1), 1), size_(band.highest(0) + 1) {
  for (size_t i = 0; i < size_; ++i) words_[2 * i] = i;
}

Weights::Weights(const Band& band, size_t level, const Weights& prefix, u32 letter) {
  auto keeps_letter = [&, low = band.lowest(level + 1)](u32 i) {
    return i >= low && band.w[level + i] == letter;
  };
  // Each cell that keeps the letter starts a run, along which u advances, unless it lies in one.
  size_t limbs = prefix.stride_ - 1;
  u64 top_limbs = 0;
  for (u32 j = 0, end = 0; j < prefix.size_; ++j) {
    u32 i = prefix.cell(j);
    if (!keeps_letter(i)) continue;
    top_limbs |= prefix.ways(j)[limbs - 1];
    if (i < end) continue;
    for (end = i + 1; band.matches(level + 1, end - 1);) ++end;
    size_ += end - i;
  }
  stride_ = prefix.stride_ + (bit_length(top_limbs) + bit_length(prefix.size_) > kLimbBits);
  words_.reserve(size_t{size_} * stride_);
  size_t stride = stride_, piece = std::max<size_t>((1 << 14) / stride, 1), room = 0;
  u64* out = words_.data();
  for (size_t j = 0; j < prefix.size_;) {
    u32 i = prefix.cell(j);
    if (!keeps_letter(i)) {
      ++j;
      continue;
    }
    const u64* before = nullptr;
    do {
      if (!room--) {  // a piece at a time, so that a vast run can be stopped
        room = std::min(piece, size_ - words_.size() / stride);
        words_.resize(words_.size() + room-- * stride);
        spend(16 + (room + 1) * stride);
      }
      const u64* added = j < prefix.size_ && prefix.cell(j) == i ? prefix.ways(j++) : nullptr;
      if (!keeps_letter(i)) added = nullptr;
      *out++ = i;
      if (before && added) {
        u64 carry = 0;
        for (size_t limb = 0; limb < limbs; ++limb, carry >>= kLimbBits)
          out[limb] = (carry += before[limb] + added[limb]) & kLimbMask;
        if (limbs + 1 < stride) out[limbs] = before[limbs] + carry;
      } else {
        std::copy_n(before ? before : added, before ? stride - 1 : limbs, out);
      }
      before = std::exchange(out, out + stride - 1);
    } while (band.matches(level + 1, i++));
  }
}

Natural Weights::last_ways() const {
  Natural number;
  if (size_) number.assign(stride_ - 1, [&](size_t limb) { return ways(size_ - 1)[limb]; });
  return number;
}

void Weights::next_letters(const Band& band, size_t level, Vector<u32>& letters) const {
  constexpr size_t kFew = 8;  // repeats of the first few letters are left out at once, which saves sorting
  letters.clear();
  for (size_t j = 0; j < size_; ++j) {
    if (cell(j) < band.lowest(level + 1)) continue;
    u32 letter = band.w[level + cell(j)];
    auto end = letters.begin() + std::min(letters.size(), kFew);
    if (std::find(letters.begin(), end, letter) == end) letters.push_back(letter);
  }
  sort_with_budget(letters.begin(), letters.end());
  letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
  spend(size_ * letters.size());
}

}  // namespace scatfact
