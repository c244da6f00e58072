// A graph with at least one path for each word of C(w,u). docs/design.md has the argument.
#pragma once

#include "estimate/grid.hpp"
#include "runtime/interner.hpp"
#include "runtime/rough.hpp"
#include "runtime/threads.hpp"

namespace scatfact {

// Its paths are the embeddings that never climb to a rival, if rivals more than `window` above are forgotten.
// A state is a cell and the rivals that it remembers. Only the borders between √|w| stretches of positions
// are stored, and the states within a stretch are made again when they are needed.
class Paths {
 public:
  static constexpr u32 kDeadEnd = 0, kStart = 1;  // the same at each position
  struct State {
    u32 next[2];   // after keeping a letter, and after deleting it
    Rough weight;  // the rough_sum of theirs
  };

  // The states of the positions from `begin` to `end`, with both.
  struct Stretch {
    size_t begin = 0, end = 0;
    const State* at(size_t p) const { return &states[starts[p - begin]]; }
    Buffer<State> states;
    Buffer<size_t> starts;
    Buffer<u64> threats;
  };

  static constexpr size_t kStatesPerThread = 1 << 18;

  // The window is below 64.
  Paths(Word w, Word u, size_t window);
  // At least the number of paths.
  Rough bound() const { return borders_[0].weights[kStart]; }
  size_t states() const { return states_; }
  size_t stretches() const { return borders_.size() - 1; }
  // Makes the stretches from `first` on side by side, a few at most.
  void load(Crew& crew, size_t first, Vector<Stretch>& batch) const;

  const Grid grid;

 private:
  // The states of one position: those of its j-th cell are numbered from first[j] on.
  struct Column {
    Buffer<u64> rivals;
    Buffer<u32> first;
  };
  struct Border {
    Buffer<u64> threats;
    Column column;
    Buffer<Rough> weights;
  };

  size_t position(size_t border) const { return std::min(border * stride_, grid.w.size()); }
  void find_threats(size_t index, Buffer<u64>& threats) const;
  Column expand(size_t index, Stretch& stretch) const;
  void step(size_t p, const Column& from, const u64* threats, State* states, Column& to, Slots& slots) const;
  void weigh(size_t index, Stretch& stretch) const;

  u64 window_;  // as a mask
  size_t stride_, states_ = 0;
  Vector<Border> borders_;
};

}  // namespace scatfact
