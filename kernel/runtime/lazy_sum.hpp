// A signed integer of any size, for long chains of additions.
#pragma once

#include "runtime/bits.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

// Limbs are signed, and are added in vector registers with no carries. After carry() each is within about
// 2^47 of zero, and after that within `load` times as much.
class LazySum {
 public:
  static constexpr std::int64_t kFull = 1 << 15;  // loads stay below this, so that any two can be added

  static LazySum one() {
    LazySum sum;
    sum.blocks_.push_back({{1}});
    sum.load_ = 1;
    return sum;
  }

  // Returns whether it had to carry.
  SCATFACT_INLINE bool add(const LazySum& term) {
    const Block *from = term.blocks_.data(), *end = from + term.blocks_.size();
    if (__builtin_expect(blocks_.size() < term.blocks_.size(), 0)) resize(term.blocks_.size());
    Block* to = blocks_.data();
    if ((end - from) % 2) to++->lanes() += from++->lanes();
    for (; from != end; from += 2, to += 2) {
      Lanes low = to[0].lanes() + from[0].lanes(), high = to[1].lanes() + from[1].lanes();
      to[0].lanes() = low;
      to[1].lanes() = high;
    }
    if (__builtin_expect((load_ += term.load_) < kFull, 1)) return false;
    carry();
    return true;
  }

  // The factor must be smaller in size than kFull.
  SCATFACT_INLINE void assign_multiple(LazySum& other, std::int64_t factor) {
    if (other.load_ * std::abs(factor) >= kFull) other.carry();
    if (blocks() != other.blocks()) resize(other.blocks());
    const Block* from = other.blocks_.data();
    for (Block& block : blocks_) block.lanes() = from++->lanes() * u64(factor);
    load_ = other.load_ * std::abs(factor);
  }

  static LazySum product(LazySum& a, LazySum& b) {
    LazySum product;
    if (!a.blocks() || !b.blocks()) return product;
    a.carry();
    b.carry();
    product.blocks_.resize(a.blocks() + b.blocks());
    product.load_ = 2;
    const size_t of_a = 4 * a.blocks(), of_b = 4 * b.blocks();
    const std::int64_t *x = a.limbs(), *y = b.limbs();
    std::int64_t* limb = product.limbs();
    __int128_t rest = 0;
    for (size_t column = 0; column + 1 < of_a + of_b; ++column, rest >>= kLimbBits) {
      for (size_t j = column - std::min(column, of_b - 1), end = std::min(column + 1, of_a); j < end; ++j)
        rest += __int128_t{x[j]} * y[column - j];
      *limb++ = std::int64_t(rest & kLimbMask);
      if (column % 64 == 0) spend(16 * of_a);
    }
    *limb = std::int64_t(rest);
    return product;
  }

  // Moves the excess of every limb into the next, all at once.
  SCATFACT_INLINE void carry() {
    // With this offset no limb is negative: vectors have no shift that keeps the sign.
    constexpr u64 kSign = u64{1} << 63, kHalf = u64{1} << (kLimbBits - 1), kNoExcess = kSign >> kLimbBits;
    Lanes below = {0, 0, 0, kNoExcess};
    for (Block& block : blocks_) {
      Lanes raised = block.lanes() + (kSign + kHalf), excess = raised >> kLimbBits;
      block.lanes() =
          (raised & kLimbMask) + Lanes{below[3], excess[0], excess[1], excess[2]} - (kHalf + kNoExcess);
      below = excess;
    }
    load_ = 1;
    if (__builtin_expect(below[3] == kNoExcess, 1)) return;
    resize(blocks_.size() + 1);
    blocks_.back().limbs[0] = below[3] - kNoExcess;
  }

  size_t blocks() const { return blocks_.size(); }

  // It must not be negative.
  Natural value() const {
    Buffer<u64> limbs;
    std::int64_t rest = 0;
    for (const Block& block : blocks_)
      for (u64 limb : block.limbs) {
        rest += std::int64_t(limb);
        limbs.push_back(u64(rest) & kLimbMask);
        rest >>= kLimbBits;
      }
    limbs.push_back(u64(rest));
    Natural number;
    number.assign(limbs.size(), [&](size_t j) { return limbs[j]; });
    return number;
  }

 private:
  typedef u64 Lanes __attribute__((vector_size(4 * sizeof(u64)), may_alias, aligned(8)));
  struct alignas(4 * sizeof(u64)) Block {
    u64 limbs[4];
    SCATFACT_INLINE Lanes& lanes() { return *reinterpret_cast<Lanes*>(limbs); }
    SCATFACT_INLINE const Lanes& lanes() const { return *reinterpret_cast<const Lanes*>(limbs); }
  };

  std::int64_t* limbs() { return reinterpret_cast<std::int64_t*>(blocks_.data()); }

  __attribute__((noinline)) void resize(size_t blocks) {
    if (blocks > blocks_.capacity()) blocks_.reserve(blocks + blocks / 4 + 2);
    blocks_.resize(blocks);
  }

  Vector<Block> blocks_;  // least significant first
  std::int64_t load_ = 0;
};

}  // namespace scatfact
