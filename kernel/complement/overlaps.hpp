// The words that the recurrence of the count without states would count twice. docs/design.md has the
// argument.
#pragma once

#include "complement/sweep_grid.hpp"

namespace scatfact {

// The size of `from` is the sum of the sizes of the cells at the end of its run, and `times` that of `to`
// for each of its corrections. `to` starts a run of w, or is at the end of w.
struct Correction {
  GridCell from, to;
  std::int32_t times;
};

// Thrown where the overlaps are too many or too tangled, so that the automaton is the better way.
struct TooRepetitive {};

class OverlapFinder {
 public:
  static constexpr std::int32_t kMostTimes = 1 << 14;

  explicit OverlapFinder(const SweepGrid& grid) : grid_(grid) {}

  // Appends the corrections from the levels [begin, end), in the order of w. Each cell adds `patience` to the
  // credit, and each step of a search takes 1. Returns what is left.
  double find(u32 begin, u32 end, double credit, double patience, Buffer<Correction>& found);

 private:
  // `times` the number of the cell's words that some cell of the mask `with` has, and none of `without`.
  struct Overlap {
    GridCell cell;
    u64 with, without;
    std::int32_t times;
  };

  size_t find_suspects(const Run& run);
  void correct(GridCell cell);
  void open_overlap(GridCell cell, std::int32_t times);
  void resolve(Overlap overlap);
  void add_size(GridCell cell, std::int32_t times);
  void add_term(GridCell cell, std::int32_t times);
  void add_overlap(const Overlap& overlap);

  const SweepGrid& grid_;
  Buffer<u32> scratch_, suspects_;
  Buffer<Overlap> overlaps_;
  size_t resolved_ = 0;  // of the overlaps
  Buffer<Correction> terms_;
  std::int64_t steps_ = 0, most_steps_ = 0;
};

}  // namespace scatfact
