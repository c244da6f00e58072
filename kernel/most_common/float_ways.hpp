// Counts of ways in floating point, which grow by a letter at a time from either end of a complement.
//
// Step k of a complement keeps the letter w[k+i] at some cell (k, i). Its first k + 1 letters are a vector
// over the cells that keep that letter, of the ways to get there, and its letters from k on are a vector of
// the ways to go on. The multiplicity is the product of the two.
#pragma once

#include "most_common/cell_units.hpp"
#include "runtime/bits.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

// The largest entry of a step is brought to 2^kRangeBits and none is below kTiny, so products stay in range.
constexpr int kRangeBits = 470;
constexpr double kTiny = 0x1p-510;

struct __attribute__((packed, aligned(4))) Entry {
  u32 i;
  double ways;  // a prefix's are multiplied by the unit of (k+1, i), and a suffix's are divided by it
};
using Entries = Span<Entry>;

// Sparse vectors, end to end.
struct Vectors {
  Buffer<Entry> entries;
  Buffer<size_t> starts{1, 0};

  size_t size() const { return starts.size() - 1; }
  Entries operator[](size_t j) const { return {entries.data() + starts[j], starts[j + 1] - starts[j]}; }
  Entries entries_from(size_t j) const { return {entries.data() + starts[j], entries.size() - starts[j]}; }
  void end_vector() { starts.push_back(entries.size()); }
  void clear() { entries.clear(), starts.resize(1); }
};

inline double from_bits(u64 bits) {
  double number;
  std::memcpy(&number, &bits, sizeof number);
  return number;
}

// Moves vectors from step to step, starting at one end of the word. With `kUpper` they are upper bounds, and
// otherwise lower bounds.
template <bool kForward, bool kUpper>
class FloatWays {
 public:
  explicit FloatWays(const CellUnits& units)
      : units_(units),
        band_(units.band),
        crossed_(band_.u.size() + 1),
        parts_(crossed_.size()),
        present_(crossed_.size() + 1),
        places_(units.letters, 0),
        exponent_(kForward ? units.exponent(0, 0) : 0) {}

  size_t step() const { return step_; }
  std::int64_t exponent() const { return exponent_; }
  static Entry start(const Band& band) { return {u32(kForward ? 0 : band.u.size()), 1}; }

  // Goes to the step that has `done` before it. No entry of the last one was above `largest`.
  void begin(size_t done, double largest) {
    progress.set(done, band_.levels());
    step_ = kForward ? done : band_.levels() - 1 - done;
    level_ = step_ + !kForward;
    low_ = band_.lowest(step_ + 1), high_ = band_.highest(step_);
    int shift = std::ilogb(std::max(largest, kTiny)) - kRangeBits;
    scale_ = power_of_two(-shift);
    exponent_ += shift;
  }

  // The cells that vectors between these two can reach in this step.
  std::pair<u32, u32> reach(u32 low, u32 high) const {
    while (kForward && band_.matches(level_, high)) ++high;
    while (!kForward && low && band_.matches(level_, low - 1)) --low;
    return {std::max(low, low_), std::min(high, high_)};
  }

  bool can_advance(u32 i) const {
    return kForward ? band_.matches(level_, i) : i && band_.matches(level_, i - 1);
  }
  // What a vector of one cell becomes where u cannot advance.
  double moved(Entry entry) const { return left(entry.i, clamped(entered(entry))); }

  // Lets u advance as it likes, and calls use(part) with the cells that then keep each letter.
  template <class Use>
  SCATFACT_INLINE void move(Entries vector, Use use) {
    Entry* out = crossed_.data();
    for (const Entry* in = vector.begin(); in != vector.end();) {
      double ways = 0;
      for (u32 i = in->i;;) {
        if (in != vector.end() && in->i == i) ways += entered(*in++);
        ways = clamped(ways);
        if (kForward ? i >= low_ : i <= high_) *out++ = {i, left(i, ways)};
        if (!can_advance(i)) break;
        u32 from = kForward ? i++ : --i;
        ways *= power_of_two(units_.exponent(level_, from + 1) - units_.exponent(level_, from));
      }
    }
    size_t count = out - crossed_.data();
    if (count > 16) spend(4 * count);
    split({crossed_.data(), count}, use);
  }

  // The multiplicity of a whole complement, from its vector in the last step.
  Scaled total(Entries vector) const {
    double sum = 0;
    for (Entry entry : vector)
      sum += kForward
                 ? entry.ways
                 : clamped(entry.ways * power_of_two(units_.exponent(1, entry.i) - units_.exponent(0, 0)));
    return {sum, exponent_ + (kForward ? 0 : units_.exponent(0, 0))};
  }

 private:
  static double power_of_two(std::int64_t exponent) {
    return from_bits(u64(std::max(exponent + 1023, std::int64_t{kUpper})) << 52);
  }
  static double clamped(double ways) { return kUpper ? std::max(ways, kTiny) : ways < kTiny ? 0 : ways; }
  double kept(size_t k, u32 i) const {
    return power_of_two(units_.exponent(k + 1, i) - units_.exponent(k, i));
  }
  double entered(Entry entry) const {
    return entry.ways * scale_ * (kForward || level_ == band_.levels() ? 1 : kept(level_, entry.i));
  }
  double left(u32 i, double ways) const { return kForward ? clamped(ways * kept(level_, i)) : ways; }

  template <class Use>
  SCATFACT_INLINE void split(Entries vector, Use use) {
    const u32* ranks = units_.ranks.data() + step_;
    size_t count = 0;
    for (Entry entry : vector) {
      present_[count] = ranks[entry.i];
      count += !places_[ranks[entry.i]]++;
    }
    for (u32 j = 0, start = 0; j < count; ++j) start += std::exchange(places_[present_[j]], start);
    for (Entry entry : vector) parts_[places_[ranks[entry.i]]++] = entry;
    for (u32 j = 0, start = 0; j < count; ++j) {
      u32 end = std::exchange(places_[present_[j]], 0);
      use(Entries(&parts_[start], end - start));
      start = end;
    }
  }

  const CellUnits& units_;
  const Band& band_;
  Buffer<Entry> crossed_, parts_;
  Buffer<u32> present_, places_;
  size_t step_, level_;
  u32 low_, high_;
  double scale_;
  std::int64_t exponent_;
};

// Where some entries lie, and how large they are.
struct Extent {
  u32 low = ~u32{0}, high = 0;
  double largest = 0;
  void add(Entries entries) {
    for (Entry entry : entries) {
      low = std::min(low, +entry.i), high = std::max(high, +entry.i);
      largest = std::max(largest, +entry.ways);
    }
    spend(16 * entries.size());
  }
};

}  // namespace scatfact
