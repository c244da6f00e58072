// A number of paths for each state of one level.
#pragma once

#include "automaton/arc.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

// Limbs are added in vector registers with no carries, which are passed on only when the spare bits of a
// limb could run out. Memory holds the first block of limbs of every state, then the second, and so on.
class Tally {
 public:
  // One state with one path.
  static Tally one();
  Tally copy() const;

  // Counts the paths onward from each source of `arcs`, given those from their targets.
  void sum_backward(Tally& targets, Span<Arc> arcs, size_t sources, size_t most_arcs_of_a_source);
  // Counts the paths into each target of `arcs`, given those into their sources.
  void sum_forward(Tally& sources, Span<Arc> arcs, size_t targets);

  void get(size_t state, Natural& paths) const;
  Natural total() const;
  size_t bytes() const { return states_ * blocks_ * kBlock * sizeof(u64); }

  static constexpr size_t kBlock = 8;  // limbs in a cache line

 private:
  u64* block(size_t index, size_t state = 0) const { return aligned_ + (index * states_ + state) * kBlock; }
  void reshape(size_t states, size_t blocks);
  void add_block();
  void carry();
  bool prepare_sum(Tally& terms, size_t states, size_t most_terms);
  void sum_with_carries(const Tally& terms, Span<Arc> arcs, bool forward);

  Buffer<u64> limbs_;
  Buffer<u32> scratch_;
  u64* aligned_ = nullptr;
  size_t states_ = 0, blocks_ = 0;
  size_t load_ = 1;  // no limb exceeds this many times the largest that carry() leaves
};

}  // namespace scatfact
