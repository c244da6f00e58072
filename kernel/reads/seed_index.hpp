// For free ends: where in the references a piece occurs, whatever its place in the read.
//
// The word that is aligned whole is cut into pieces, and the other offers a piece at every position. So for
// free ends of the read there is a table for each length of piece. For those of the references one table has
// all positions, in the order of the letters from there on, and serves every length.
#pragma once

#include "reads/piece_index.hpp"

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
  SeedIndex(const Texts& references, double bits_per_letter, FreeEnds free_ends, u32 wildcard,
            size_t max_edits);

  const std::vector<Level>& levels() const { return levels_; }  // the longest pieces first

  // For each position, the digits of the letters from there on.
  void make_keys(Text word, Buffer<u32>& keys) const;

  // The places of the piece that a key starts with, and of those with the same digits.
  Span<Seed> find(const Level& level, u32 key) const {
    const Table& table = tables_[level.table];
    const size_t piece = prefix(key, level.length), rest = digit_bits_ * (table.length - level.length);
    const u32 begin = table.starts[piece << rest], end = table.starts[(piece + 1) << rest];
    return {table.seeds.data() + begin, end - begin};
  }
  void prefetch(const Level& level, u32 key) const {
    const Table& table = tables_[level.table];
    __builtin_prefetch(&table.starts[prefix(key, table.length)]);
  }

 private:
  struct Table {
    size_t length;
    Buffer<u32> starts;
    Buffer<Seed> seeds;
  };
  u32 prefix(u32 key, size_t length) const { return key >> digit_bits_ * (depth_ - length); }
  void choose_digits(Text letters, double bits_per_letter);
  void add_table(const Texts& references, size_t length, size_t stride, u32 wildcard);
  void count_own_pieces(Level& level) const;

  Byte digits_[256] = {};              // letters may share one, which only adds seeds
  size_t digit_bits_ = 1, depth_ = 1;  // a key has so many digits
  std::vector<Table> tables_;
  std::vector<Level> levels_;
};

}  // namespace scatfact
