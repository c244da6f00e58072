// Counting the paths of an alignment graph: all of them, and those that make each edit.
#pragma once

#include <cmath>

#include "alignments/alignment.hpp"

namespace scatfact {

// A floating-point number whose exponent does not run out.
class Huge {
 public:
  Huge() = default;
  explicit Huge(double value, int exponent = 0) : fraction_(std::frexp(value, &exponent_)) {
    exponent_ = value == 0 ? 0 : exponent_ + exponent;
  }
  Huge& operator+=(Huge other) {
    int top = std::max(exponent_, other.exponent_);
    return *this = Huge(in_units(top) + other.in_units(top), top);
  }
  Huge operator*(Huge other) const { return Huge(fraction_ * other.fraction_, exponent_ + other.exponent_); }
  double operator/(Huge whole) const { return in_units(whole.exponent_) / whole.fraction_; }

 private:
  double in_units(int exponent) const { return std::ldexp(fraction_, exponent_ - exponent); }

  int exponent_ = 0;
  double fraction_ = 0;
};

// All paths go through a plain row. So the rows between two of them, a stretch, are counted on their own,
// which keeps the numbers small: a double counts exactly below 2^53. Keeps its working memory between graphs.
template <class Number>
class PathCounter {
 public:
  // The paths of each stretch, in the memory of two rows. Calls visit(cell, paths to it) outside plain rows.
  template <class Visit>
  const Vector<Number>& count(const AlignmentGraph& graph, Visit visit) {
    for (Vector<Number>& ways : ways_) ways.assign(graph.keys(), Number());
    Number *row = ways_[0].data(), *below = ways_[1].data(), ended{};
    row[0] = Number(1);
    wholes_.clear();
    for (size_t i = 0; i <= graph.length(); ++i, std::swap(row, below)) {
      if (graph.is_plain(i)) {
        Number whole = std::exchange(row[graph.row(i)[0].key()], Number());
        if (i) wholes_.push_back(std::move(whole));
        while (graph.is_plain(i + 1)) ++i;
        below[graph.key_after(graph.row(i)[0], Cell::kMatch)] = Number(1);
        continue;
      }
      for (u32 c = graph.starts[i]; c < graph.starts[i + 1]; ++c) {
        const Cell cell = graph.cells[c];
        const Number paths = std::exchange(row[cell.key()], Number());
        visit(c, paths);
        if (cell.moves(Cell::kInsert)) row[graph.key_after(cell, Cell::kInsert)] += paths;
        if (cell.moves(Cell::kDelete)) below[graph.key_after(cell, Cell::kDelete)] += paths;
        if (cell.moves(Cell::kDiagonal)) below[graph.key_after(cell, Cell::kMatch)] += paths;
        if (!cell.moves()) ended += paths;
      }
      report(graph.row(i).size());
    }
    wholes_.push_back(std::move(ended));
    return wholes_;
  }

  // The same, as the first half of `each_move`.
  const Vector<Number>& prepare(const AlignmentGraph& graph) {
    before_.resize(graph.cells.size());
    return count(graph, [&](u32 cell, const Number& paths) { before_[cell] = paths; });
  }

  // Of the `whole` paths of its stretch, `before` times `after` make this move.
  struct Move {
    AlignmentGraph::Place from;
    u32 meaning;
    const Number &before, &after, &whole;
  };

  // Calls visit(move) outside plain rows, from the last cell to the first, and end_row(row, whole) after
  // each.
  template <class Visit, class EndRow>
  void each_move(const AlignmentGraph& graph, Visit visit, EndRow end_row) {
    Number *row = ways_[0].data(), *below = ways_[1].data();
    size_t stretch = wholes_.size() - 1;
    for (u32 i = u32(graph.length()) + 1; i--; std::swap(row, below)) {
      if (graph.is_plain(i)) {
        while (i && graph.is_plain(i - 1)) --i;
        row[graph.row(i)[0].key()] = Number(1);
        --stretch;
        continue;
      }
      for (u32 c = graph.starts[i + 1]; c-- > graph.starts[i];) {
        const Cell cell = graph.cells[c];
        Number paths(cell.moves() ? 0 : 1);
        auto take = [&](u32 move, const Number* next) {
          const Number& after = next[graph.key_after(cell, move)];
          visit(Move{{i, c}, graph.meaning(i, cell, move), before_[c], after, wholes_[stretch]});
          paths += after;
        };
        if (cell.moves(Cell::kDiagonal)) take(cell.moves(Cell::kDiagonal), below);
        if (cell.moves(Cell::kDelete)) take(Cell::kDelete, below);
        if (cell.moves(Cell::kInsert)) take(Cell::kInsert, row);
        row[cell.key()] = std::move(paths);
      }
      end_row(i, wholes_[stretch]);
      report(graph.row(i).size());
    }
  }

 private:
  void report(size_t cells) {
    if ((work_ += cells) > 256) spend(8 * std::exchange(work_, 0));
  }

  Vector<Number> ways_[2];  // by key
  Vector<Number> before_, wholes_;
  size_t work_ = 0;
};

Natural count_alignments(const AlignmentGraph& graph, PathCounter<double>& counter);

// The rows in which some alignment makes an edit of one kind. For each, how often it is made by the paths of
// the row's stretch, and how many those paths are.
struct EditCounts {
  Buffer<u32> rows;
  Vector<Natural> parts, wholes;
};
EditCounts edit_counts(const AlignmentGraph& graph, u32 move);

}  // namespace scatfact
