// The number of words of a set, counted from its last level back.
#pragma once

#include "automaton/arc.hpp"
#include "runtime/meter.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

// A state with one arc has as many words as its target, so the two share one number in a pool. Only forks
// add.
class Total {
 public:
  Total();

  // Steps back to the level with these states. State s is number renamed[s] of the `distinct` that remain.
  void add_level(const Arc* arcs, const u32* first_arcs, Span<u32> renamed, u32 distinct);

  // The words from the first state of the level.
  Natural value() const;

 private:
  size_t share_or_fork(const Arc* arcs, const u32* first_arcs, Span<u32> renamed);
  void add_forks(const Arc* arcs, const u32* first_arcs, const u32* renamed, Span<u32> forks);
  void renew_pool(size_t forks);

  Buffer<u32> places_, sources_;  // of each state's number in the pool: on this level, and on the one before
  Buffer<u32> forks_;
  Buffer<u64> pools_[2];
  u64* pool_;
  Meter meter_;
  size_t limbs_, room_, used_ = 1;
  u64 any_limb_ = 0, any_top_limb_ = 0;  // the OR of all in the pool
};

}  // namespace scatfact
