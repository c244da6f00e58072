// Odds far outside the range of a double. Logarithms would do, but they round differently on each system.
#pragma once

#include <cmath>
#include <cstring>

#include "runtime/budget.hpp"

namespace scatfact::strand {

// A positive number, as a fraction in [1, 2) times a power of two.
class Scaled {
 public:
  explicit Scaled(double value = 1, std::int64_t power = 0) {
    u64 bits;
    std::memcpy(&bits, &value, sizeof bits);
    power_ = power + std::int64_t(bits >> kFractionBits) - kBias;
    fraction_bits_ = bits & ((u64{1} << kFractionBits) - 1);
  }
  Scaled operator*(double factor) const { return Scaled(fraction() * factor, power_); }
  Scaled operator*(Scaled other) const {
    return Scaled(fraction() * other.fraction(), power_ + other.power_);
  }
  Scaled operator+(Scaled other) const {
    std::int64_t power = std::max(power_, other.power_);
    return Scaled(fraction(power_ - power) + other.fraction(other.power_ - power), power);
  }
  double operator/(Scaled other) const { return fraction(power_ - other.power_) / other.fraction(); }
  // An integer that rises with the number, and tells apart those that differ by a millionth.
  // It is about kBit times the logarithm to base two.
  static constexpr int kBit = 1 << 20;
  std::int64_t rank() const { return power_ * kBit + std::int64_t(fraction_bits_ >> (kFractionBits - 20)); }

 private:
  static constexpr int kFractionBits = 52, kBias = 1023;

  // The fraction times 2^shift, kept within the range of a double.
  double fraction(std::int64_t shift = 0) const {
    u64 bits = u64(std::clamp<std::int64_t>(shift, -1000, 1000) + kBias) << kFractionBits | fraction_bits_;
    double value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }

  std::int64_t power_;
  u64 fraction_bits_;
};

}  // namespace scatfact::strand
