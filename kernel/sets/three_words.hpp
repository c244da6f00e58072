// The shuffles of three words on few letters.
#pragma once

#include <array>

#include "automaton/driver.hpp"
#include "sets/set_graph.hpp"

namespace scatfact {

// After k letters, a state is the set of (i, j) such that they are a shuffle of u[:i], v[:j] and x[:k-i-j].
// These mostly lie close together. Such a state is a square patch of bits, which fills one vector register
// and takes its step at once. A wide state is interned as a list of rows.
class ThreeWordsRule final : public Rule {
 public:
  static constexpr size_t kLetters = 4, kSide = 16;

  static bool suits(const Automaton& set) { return set.arcs.size() == set.length && set.length < kWide; }
  // The alphabet has at most kLetters.
  ThreeWordsRule(const Graph& u, const Graph& v, const Graph& x, Word alphabet);
  u32 expand(size_t level, Buffer<Arc>& arcs) override;

 private:
  using Row = std::uint16_t;
  // Bit c of row r stands for (i + r, j + c). In a state, the first row and column have members, and the last
  // are free for the next step. A wide state has its number as i, kWide as j, and one bit.
  struct Patch {
    u32 i, j;
    Row rows[kSide];
  };
  static constexpr u32 kWide = 1 << 23;

  size_t split(size_t& state, size_t end, size_t level, Arc* arcs);
  size_t split_wide(Key rows, size_t level, Arc* arcs);
  bool trim(size_t count);
  u32 intern(size_t count, Slots::View table, u32 width, Arc* arcs);
  void add_row(u32 i, u32 j, u32 bits);
  Patch state_of_rows();

  std::array<u32, kLetters> letters_{};
  // For each letter and each place, a row that tells which members can read it from that word.
  std::array<Buffer<Row>, kLetters> in_u_, in_v_, in_x_;
  size_t x_length_;
  Buffer<Patch> states_, targets_, parts_;
  Buffer<u64> hashes_;  // of the parts
  Buffer<u64> rows_;    // of the state being made: i, a multiple of kSide as j, and the bits
  Slots slots_;
  Interner wide_[2], *wide_targets_ = wide_;
};

}  // namespace scatfact
