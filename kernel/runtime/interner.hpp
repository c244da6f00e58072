// Numbering distinct values in the order in which they first come.
#pragma once

#include "runtime/bits.hpp"

namespace scatfact {

constexpr u64 kGoldenRatio = 0x9E3779B97F4A7C15;

inline u64 mix(u64 hash, u64 value) { return (hash << 23 | hash >> 41) + value * kGoldenRatio; }
inline u64 finish(u64 hash) { return (hash ^ hash >> 29) * kGoldenRatio; }

// A hash table of the numbers 0, 1, 2, ...; the caller keeps the values. Slots hold base + number, so
// raising the base empties the table.
class Slots {
 public:
  // Plain values, which a hot loop can keep in registers.
  struct View {
    u32* slots;
    u32 base;
    int shift;

    void prefetch(u64 hash) const { __builtin_prefetch(slots + (hash >> shift)); }
    // The number that find() would try first.
    u32 first_tried(u64 hash, u32 count) const { return std::min(slots[hash >> shift] - base, count); }

    // The number of the value for which same(number) holds. If there is none it is entered as `count`.
    // Callers store the value as number `count` first, so that finding and entering share their branches.
    template <class Same>
    u32 find(u64 hash, u32 count, Same same) const {
      for (size_t slot = hash >> shift;; slot = (slot + 1) & ~u64{0} >> shift) {
        u32 number = std::min(slots[slot] - base, count);
        if (__builtin_expect(same(number), 1)) {
          slots[slot] = base + number;
          return number;
        }
      }
    }

    // As find(), for numbers below `most` that are entered in any order.
    template <class Same>
    u32 find_among(u64 hash, u32 number, u32 most, Same same) const {
      size_t slot = hash >> shift;
      for (; slots[slot] - base < most; slot = (slot + 1) & ~u64{0} >> shift)
        if (same(slots[slot] - base)) return slots[slot] - base;
      slots[slot] = base + number;
      return number;
    }
  };

  // Empties the table and makes room for `most` values.
  View reset(size_t most) {
    constexpr size_t kLimit = size_t{1} << 30;
    if (most > kLimit) throw LimitReached{"states in one level", double(kLimit)};
    // Collisions are mispredicted branches, so a table that fits the cache is kept nearly empty.
    int bits = bit_length(most | 1) + (most < (1 << 14) ? 2 : 1);
    if (slots_.size() < size_t{1} << bits || next_base_ > kLimit) {
      slots_.assign(std::max(slots_.size(), size_t{1} << bits), 0);
      next_base_ = 1;
    }
    return {slots_.data(), std::exchange(next_base_, next_base_ + u32(most)), 64 - bits};
  }

 private:
  Buffer<u32> slots_;
  u32 next_base_ = 1;
};

using Key = Span<u64>;

// Numbers keys of any length.
class Interner {
 public:
  Interner() { clear(); }
  u32 size() const { return u32(entries_.size()); }
  Key operator[](u32 number) const { return {&words_[entries_[number].begin], entries_[number].length}; }

  void clear() {
    room_ = std::max<size_t>(entries_.size() * 2, 16);
    view_ = slots_.reset(room_);
    entries_.clear();
    words_.clear();
    words_.extend(1);
  }

  // The key must not lie in this interner.
  u32 intern(Key key) {
    u64 hash = key.size();
    for (u64 word : key) hash = mix(hash, word);
    u32 tag = u32(finish(hash) >> 32), count = size();
    u32 found = view_.find(u64{tag} << 32, count, [&](u32 number) {
      return number == count || (entries_[number].tag == tag && equal((*this)[number], key));
    });
    if (found == count) add(key, tag);
    return found;
  }

 private:
  struct Entry {
    size_t begin;
    u32 length, tag;
  };

  // Keys are short: a call to memcmp or memcpy would cost more than the loop.
  static bool equal(Key a, Key b) {
    if (a.size() != b.size()) return false;
    u64 different = 0;
    for (size_t j = 0; j < a.size(); ++j) different |= a[j] ^ b[j];
    return !different;
  }

  void add(Key key, u32 tag) {
    entries_.push_back({words_.size(), u32(key.size()), tag});
    u64* copy = words_.extend(key.size());
    for (u64 word : key) *copy++ = word;
    if (size() == room_) grow();
  }

  __attribute__((noinline)) void grow() {
    view_ = slots_.reset(room_ *= 2);
    in_pieces(size(), [&](size_t begin, size_t end) {
      for (u32 number = u32(begin); number < end; ++number)
        view_.find(u64{entries_[number].tag} << 32, number, [&](u32 other) { return other == number; });
    });
  }

  Slots slots_;
  Slots::View view_;
  size_t room_;
  Buffer<Entry> entries_;
  Buffer<u64> words_;
};

}  // namespace scatfact
