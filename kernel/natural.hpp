// Natural numbers of any size, with the few operations that counting needs.
#pragma once

#include <string>
#include <string_view>

#include "buffer.hpp"

namespace scatfact {

// A limb leaves 16 bits free, so that sums can put off their carries (see Tally).
constexpr int kLimbBits = 48;
constexpr u64 kLimbMask = (u64{1} << kLimbBits) - 1;

class Natural {
 public:
  Natural() = default;
  explicit Natural(u32 value) : limbs_(value != 0, value) {}
  static Natural from_hex(std::string_view digits);
  std::string hex() const;

  // Becomes the sum of limb(j) << 48j over j < count. The limbs may be wider than 48 bits.
  template <class Limb>
  void assign(size_t count, Limb limb) {
    limbs_.resize(count + 1);
    u64 carry = 0;
    for (size_t j = 0; j < count; ++j) {
      u64 sum = (limb(j) & kLimbMask) + carry;
      limbs_[j] = sum & kLimbMask;
      carry = (sum >> kLimbBits) + (limb(j) >> kLimbBits);
    }
    limbs_[count] = carry;
    trim();
  }

  Natural& operator+=(const Natural& other);
  Natural& operator-=(const Natural& smaller);
  int compare(const Natural& other) const;
  double log2() const;
  size_t limbs() const { return limbs_.size(); }

 private:
  void trim() {
    while (!limbs_.empty() && !limbs_.back()) limbs_.pop_back();
  }

  Vector<u64> limbs_;  // least significant first
};

}  // namespace scatfact
