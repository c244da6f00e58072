// Large counts as their remainders by many small moduli. A product then costs no more than a sum, and a
// block of moduli fills one vector register.
#pragma once

#include <array>

#include "runtime/buffer.hpp"

namespace scatfact {

// sum += term * factor, in `width` machine words, least significant first. Returns what does not fit.
inline u64 add_multiple(u64* sum, const u64* term, u64 factor, size_t width) {
  u64 carry = 0;
  for (size_t j = 0; j < width; ++j) {
    __uint128_t wide = __uint128_t{term[j]} * factor + sum[j] + carry;
    sum[j] = u64(wide);
    carry = u64(wide >> 64);
  }
  return carry;
}

class Moduli {
 public:
  static constexpr size_t kLanes = 8;
  static constexpr int kBits = 28;  // every modulus has this many
  using Block = std::array<u32, kLanes>;

  // Takes enough moduli for the numbers below 2^bits.
  void fit(size_t bits);
  size_t blocks() const { return blocks_; }
  Block moduli(size_t block) const { return block_of(moduli_, block); }
  // What stands for 1. A number is given to `restore` as its remainders times these.
  Block one(size_t block) const { return block_of(ones_, block); }
  // `count` numbers from their blocks, which lie number by number. Each fits `width` machine words.
  Buffer<u64> restore(const Block* remainders, size_t count, size_t width) const;

 private:
  static Block block_of(const Buffer<u32>& all, size_t block);
  u32 product_of_others(size_t count, u32 modulus) const;

  size_t blocks_ = 0;
  Buffer<u32> moduli_, ones_;
  Buffer<u64> product_;  // of the moduli in use
};

}  // namespace scatfact
