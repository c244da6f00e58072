#include "runtime/natural.hpp"

#include <charconv>

namespace scatfact {

constexpr size_t kLimbDigits = kLimbBits / 4;

Natural Natural::from_hex(std::string_view digits) {
  Natural number;
  number.high_.resize(digits.size() / kLimbDigits);
  for (size_t end = digits.size(), j = 0; end; ++j) {
    size_t begin = end - std::min(end, kLimbDigits);
    std::from_chars(digits.data() + begin, digits.data() + end, number.at(j), 16);
    end = begin;
  }
  number.trim();
  return number;
}

Natural Natural::from_words(Span<u64> words) {
  if (words.size() == 1 && words[0] <= ~u32{0}) return Natural(u32(words[0]));
  Natural number;
  number.assign((words.size() * 64 + kLimbBits - 1) / kLimbBits, [&](size_t limb) {
    size_t word = limb * kLimbBits / 64;
    __uint128_t both = __uint128_t{word + 1 < words.size() ? words[word + 1] : 0} << 64 | words[word];
    return u64(both >> limb * kLimbBits % 64) & kLimbMask;
  });
  return number;
}

std::string Natural::hex() const {
  std::string digits(limbs() * kLimbDigits, '0');
  auto digit = digits.rbegin();
  for (size_t j = 0; j < limbs(); ++j)
    for (int shift = 0; shift < kLimbBits; shift += 4) *digit++ = "0123456789abcdef"[at(j) >> shift & 15];
  return digits;
}

Natural& Natural::operator+=(const Natural& other) {
  if (limbs() < other.limbs()) high_.resize(other.high_.size());
  u64 carry = low_ + other.low_, *limb = high_.data();
  low_ = carry & kLimbMask;
  carry >>= kLimbBits;
  for (u64 term : other.high_) {
    carry += *limb + term;
    *limb++ = carry & kLimbMask;
    carry >>= kLimbBits;
  }
  for (; carry && limb != high_.data() + high_.size(); ++limb) carry = !(*limb = (*limb + 1) & kLimbMask);
  if (carry) high_.push_back(carry);
  return *this;
}

Natural& Natural::operator-=(const Natural& smaller) {
  u64 borrow = 0;
  for (size_t j = 0; j < limbs(); ++j) {
    u64 difference = at(j) - borrow - (j < smaller.limbs() ? smaller.at(j) : 0);
    at(j) = difference & kLimbMask;
    borrow = difference >> 63;
  }
  trim();
  return *this;
}

Natural& Natural::operator*=(const Natural& other) {
  if (u64 small; high_.empty() && other.high_.empty() && !__builtin_mul_overflow(low_, other.low_, &small) &&
                 small <= kLimbMask) {
    low_ = small;
    return *this;
  }
  Natural product;
  product.high_.resize(limbs() + other.limbs() - 1);
  for (size_t j = 0; j < other.limbs(); ++j) {
    __uint128_t carry = 0;
    for (size_t k = 0; k < limbs(); ++k, carry >>= kLimbBits) {
      carry += __uint128_t{at(k)} * other.at(j) + product.at(j + k);
      product.at(j + k) = u64(carry) & kLimbMask;
    }
    product.at(j + limbs()) = u64(carry);
    spend(limbs());
  }
  product.trim();
  return *this = std::move(product);
}

int Natural::compare(const Natural& other) const {
  if (limbs() != other.limbs()) return limbs() < other.limbs() ? -1 : 1;
  for (size_t j = limbs(); j--;)
    if (at(j) != other.at(j)) return at(j) < other.at(j) ? -1 : 1;
  return 0;
}

}  // namespace scatfact
