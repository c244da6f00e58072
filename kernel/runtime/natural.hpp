// Natural numbers of any size, with the few operations that counting needs.
#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "runtime/buffer.hpp"

namespace scatfact {

// A limb leaves 16 bits free, so that sums can put off their carries (see Tally).
constexpr int kLimbBits = 48;
constexpr u64 kLimbMask = (u64{1} << kLimbBits) - 1;

// value * 2^exponent, for numbers past the range of a double.
struct Scaled {
  double value = 0;
  std::int64_t exponent = 0;

  double in_units_of(std::int64_t power) const {
    return std::ldexp(value, int(std::clamp<std::int64_t>(exponent - power, -4000, 4000)));
  }
  double log2() const { return std::log2(value) + double(exponent); }
  bool operator<(Scaled other) const { return log2() < other.log2(); }
};

// The sum of limb(j) << 48j over j < count, with at most three roundings.
template <class Limb>
Scaled round_limbs(size_t count, Limb limb) {
  while (count && !limb(count - 1)) --count;
  size_t skipped = count - std::min<size_t>(count, 3);
  double leading = 0;
  while (count-- > skipped) leading = leading * double(kLimbMask + 1) + double(limb(count));
  return {leading, std::int64_t(skipped * kLimbBits)};
}

class Natural {
 public:
  Natural() = default;
  explicit Natural(u32 value) : low_(value) {}
  static Natural from_words(Span<u64> words);  // of 64 bits, least significant first
  static Natural from_hex(std::string_view digits);
  std::string hex() const;

  // Becomes the sum of limb(j) << 48j over j < count. The limbs may be wider than 48 bits.
  template <class Limb>
  void assign(size_t count, Limb limb) {
    high_.resize(count);
    u64 carry = 0;
    for (size_t j = 0; j < count; ++j) {
      u64 sum = (limb(j) & kLimbMask) + carry;
      at(j) = sum & kLimbMask;
      carry = (sum >> kLimbBits) + (limb(j) >> kLimbBits);
    }
    at(count) = carry;
    trim();
  }

  Natural& operator+=(const Natural& other);
  Natural& operator-=(const Natural& smaller);
  Natural& operator*=(const Natural& other);
  int compare(const Natural& other) const;
  size_t limbs() const { return 1 + high_.size(); }
  u64 lowest_limb() const { return low_; }

 private:
  u64& at(size_t j) { return j ? high_[j - 1] : low_; }
  u64 at(size_t j) const { return j ? high_[j - 1] : low_; }
  void trim() {
    while (!high_.empty() && !high_.back()) high_.pop_back();
  }

  u64 low_ = 0;       // apart from the others, so that a small number allocates nothing
  Vector<u64> high_;  // least significant first
};

}  // namespace scatfact
