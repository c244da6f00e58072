// For free ends: where in the references a piece occurs, whatever its place in the read.
//
// The word that is aligned whole is cut into pieces, and the other offers a piece at every position. So for
// free ends of the read there is a table for each length of piece. For those of the references one table has
// all positions, in the order of the letters from there on, and serves every length.
#pragma once

#include "index/piece_index.hpp"

namespace scatfact {

struct Seed {
  u32 reference, offset;
};

class SeedIndex {
 public:
  // One length of piece.
  struct Level {
    size_t length, table;
    double chance_seeds;  // that a piece of a read finds
    size_t crowded;       // a piece with more seeds, such as one of a primer, is not used
    // For each reference, its pieces that can be found; or if it is not cut, minus the most pieces of a read
    // that its wildcards can hide.
    Buffer<int> credit;
    Buffer<u32> poorest;  // the references in the order of their credit
  };

  SeedIndex() = default;
  // The first `head` and the last `tail` letters of the references are not cut into pieces.
  SeedIndex(const Texts& references, size_t head, size_t tail, double bits_per_letter, FreeEnds free_ends,
            Wildcards wildcards, size_t max_edits);

  const std::vector<Level>& levels() const { return levels_; }  // the longest pieces first

  // For each position, the digits of the letters from there on.
  void make_keys(Text word, Buffer<u32>& keys) const;

  // A level's table in plain values, which a hot loop can keep in registers.
  struct View {
    const u32* starts;
    const Seed* seeds;
    size_t dropped, rest;  // the bits of a key after its piece, and those of them that the table has

    // The places of the piece that a key starts with, and of those with the same digits. If the references
    // are cut, they come in the order of their offsets.
    Span<Seed> find(u32 key) const {
      const size_t piece = key >> dropped;
      const u32 begin = starts[piece << rest], end = starts[(piece + 1) << rest];
      return {seeds + begin, end - begin};
    }
    void prefetch(u32 key) const { __builtin_prefetch(&starts[size_t{key} >> dropped << rest]); }
  };
  // For pieces with `more` letters than the level's, as far as its table has them.
  View view(const Level& level, size_t more) const {
    const Table& table = tables_[level.table];
    return {table.starts.data(), table.seeds.data(), digit_bits_ * (depth_ - level.length - more),
            digit_bits_ * (table.length - level.length - more)};
  }
  size_t depth() const { return depth_; }

 private:
  struct Table {
    size_t length;
    Buffer<u32> starts;
    Buffer<Seed> seeds;
  };
  void choose_digits(Text letters, double bits_per_letter);
  template <class EachSeed>
  void add_table(size_t length, EachSeed each_seed);
  void add_pieces(const Texts& references, size_t head, size_t tail, size_t length, Wildcards wildcards);
  void add_all_positions(const Texts& references);
  void count_own_pieces(Level& level) const;

  Byte digits_[256] = {};              // letters may share one, which only adds seeds
  size_t digit_bits_ = 1, depth_ = 1;  // a key has so many digits
  std::vector<Table> tables_;
  std::vector<Level> levels_;
};

}  // namespace scatfact
