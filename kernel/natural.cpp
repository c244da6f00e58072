#include "natural.hpp"

#include <charconv>
#include <cmath>

namespace scatfact {

constexpr size_t kLimbDigits = kLimbBits / 4;

Natural Natural::from_hex(std::string_view digits) {
  Natural number;
  for (size_t end = digits.size(); end;) {
    size_t begin = end - std::min(end, kLimbDigits);
    std::from_chars(digits.data() + begin, digits.data() + end, number.limbs_.emplace_back(), 16);
    end = begin;
  }
  number.trim();
  return number;
}

std::string Natural::hex() const {
  std::string digits(limbs() * kLimbDigits + 1, '0');
  auto digit = digits.rbegin();
  for (u64 limb : limbs_)
    for (int shift = 0; shift < kLimbBits; shift += 4) *digit++ = "0123456789abcdef"[limb >> shift & 15];
  return digits;
}

Natural& Natural::operator+=(const Natural& other) {
  if (limbs() < other.limbs()) limbs_.resize(other.limbs());
  u64 carry = 0, *limb = limbs_.data();
  for (u64 term : other.limbs_) {
    carry += *limb + term;
    *limb++ = carry & kLimbMask;
    carry >>= kLimbBits;
  }
  for (; carry && limb != limbs_.data() + limbs(); ++limb) carry = !(*limb = (*limb + 1) & kLimbMask);
  if (carry) limbs_.push_back(carry);
  return *this;
}

Natural& Natural::operator-=(const Natural& smaller) {
  u64 borrow = 0;
  for (size_t j = 0; j < limbs(); ++j) {
    u64 difference = limbs_[j] - borrow - (j < smaller.limbs() ? smaller.limbs_[j] : 0);
    limbs_[j] = difference & kLimbMask;
    borrow = difference >> 63;
  }
  trim();
  return *this;
}

int Natural::compare(const Natural& other) const {
  if (limbs() != other.limbs()) return limbs() < other.limbs() ? -1 : 1;
  for (size_t j = limbs(); j--;)
    if (limbs_[j] != other.limbs_[j]) return limbs_[j] < other.limbs_[j] ? -1 : 1;
  return 0;
}

double Natural::log2() const {
  size_t skipped = limbs() - std::min<size_t>(limbs(), 3);
  double leading = 0;
  for (size_t j = limbs(); j-- > skipped;) leading = leading * double(kLimbMask + 1) + double(limbs_[j]);
  return std::log2(leading) + double(skipped * kLimbBits);
}

}  // namespace scatfact
