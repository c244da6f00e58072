#include "runtime/moduli.hpp"

#include <numeric>

namespace scatfact {
namespace {

u32 inverse(u32 number, u32 modulus) {
  std::int64_t a = number, b = modulus, of_a = 1, of_b = 0;
  while (b) {
    of_a = std::exchange(of_b, of_a - a / b * of_b);
    a = std::exchange(b, a % b);
  }
  return u32(of_a < 0 ? of_a + modulus : of_a);
}

}  // namespace

Moduli::Block Moduli::block_of(const Buffer<u32>& all, size_t block) {
  Block lanes;
  std::copy_n(&all[block * kLanes], kLanes, lanes.begin());
  return lanes;
}

u32 Moduli::product_of_others(size_t count, u32 modulus) const {
  u64 product = 1;
  for (size_t j = 0; j < count; ++j)
    if (moduli_[j] != modulus) product = product * moduli_[j] % modulus;
  spend(count);
  return u32(product);
}

void Moduli::fit(size_t bits) {
  constexpr size_t kMostBits = size_t{1} << 27;  // there are enough primes of kBits bits for these
  if (bits > kMostBits) throw LimitReached{"binary digits in a count", double(kMostBits)};
  size_t blocks = bits / (kLanes * (kBits - 1)) + 1;  // their product is at least twice any number
  if (blocks == blocks_) return;
  size_t count = blocks * kLanes;
  for (u32 next = moduli_.empty() ? (1 << kBits) - 1 : moduli_.back() - 2; moduli_.size() < count;
       next -= 2) {
    constexpr u32 kSmallPrimes = 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23;
    if (std::gcd(next, kSmallPrimes) == 1 && std::gcd(next, product_of_others(moduli_.size(), next)) == 1)
      moduli_.push_back(next);
  }
  ones_.resize(count);
  for (size_t j = 0; j < count; ++j) ones_[j] = inverse(product_of_others(count, moduli_[j]), moduli_[j]);
  product_.assign(count / 2, 0);
  product_[0] = 1;
  for (size_t j = 0; j < count; ++j) {
    add_multiple(product_.data(), product_.data(), moduli_[j] - 1, j / 2 + 1);
    spend(j);
  }
  blocks_ = blocks;
}

// With M the product of the moduli, a number is M times the fractional part of the sum of remainder /
// modulus. The fractions are taken two at a time, and what overflows the width cancels in the end.
Buffer<u64> Moduli::restore(const Block* remainders, size_t count, size_t width) const {
  Buffer<u64> numbers(count * width, 0), multiple(product_.size());
  Buffer<double> sums(count, 0.25);  // the fractional part is below a half, so this makes rounding harmless
  for (size_t j = 0; j < blocks_ * kLanes; j += 2) {
    u64 first = moduli_[j], second = moduli_[j + 1], both = first * second, rest = 0;
    for (size_t word = product_.size(); word--;) {
      __uint128_t wide = __uint128_t{rest} << 64 | product_[word];
      multiple[word] = u64(wide / both);
      rest = u64(wide) - multiple[word] * both;
    }
    for (size_t number = 0; number < count; ++number) {
      const u32* pair = &remainders[number * blocks_ + j / kLanes][j % kLanes];
      u64 numerator = pair[0] * second + pair[1] * first;
      add_multiple(&numbers[number * width], multiple.data(), numerator, width);
      sums[number] += double(std::int64_t(numerator)) / double(std::int64_t(both));
    }
    spend((count + 8) * width);
  }
  // M is odd, so negating it carries nothing.
  for (size_t word = 0; word < width; ++word) multiple[word] = ~product_[word] + !word;
  for (size_t number = 0; number < count; ++number)
    add_multiple(&numbers[number * width], multiple.data(), u64(sums[number]), width);
  return numbers;
}

}  // namespace scatfact
