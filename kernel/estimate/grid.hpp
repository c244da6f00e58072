// The embeddings of u in w as paths, which keep or delete one letter of w at each step.
#pragma once

#include "complement/band.hpp"
#include "runtime/bits.hpp"

namespace scatfact {

// Cell (p, i) has read p letters of w, and deleted i of them. Its level is p - i, and to delete is to climb
// within that level. u must embed in w, and both must outlive the grid.
class Grid {
 public:
  Grid(Word w, Word u);

  // The cells of position p that lie on an embedding.
  size_t lowest(size_t p) const { return lowest_[p]; }
  size_t highest(size_t p) const { return highest_[p]; }
  size_t height(size_t p) const { return highest_[p] - lowest_[p] + 1; }
  bool can_keep(size_t p, size_t i) const { return i >= lowest_[p + 1]; }
  bool can_delete(size_t p, size_t i) const { return i < u.size() && w[p] == u[i]; }

  // In these masks, bit d stands for the cell (p + d, i + d), which is d above (p, i) on its level.
  u64 deletable(size_t p, size_t i) const { return w_.equal(p, u_, i) & bits_below(u.size() - i, 0); }
  u64 same_letter(size_t p) const { return w_.has_rank(p, ranks_[p]); }

  // Whether no other embedding that leaves the same word is anywhere higher than the one that deletes these
  // positions of w.
  bool is_highest(const u64* deleted, Buffer<u64>& scratch) const;

  const Word w, u;

 private:
  Buffer<u32> alphabet_, ranks_;
  Planes w_, u_;
  Buffer<size_t> lowest_, highest_;
};

}  // namespace scatfact
