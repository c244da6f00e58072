// Counting the paths of an alignment graph: all of them, and those that make each edit.
#pragma once

#include <cmath>

#include "reads/alignment.hpp"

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

// Keeps its working memory between graphs. A double counts exactly below 2^53.
template <class Number>
class PathCounter {
 public:
  // The number of paths, in the memory of two rows. Calls visit(cell, paths to it) outside plain rows.
  template <class Visit>
  Number count(const AlignmentGraph& graph, Visit visit) {
    for (Vector<Number>& ways : ways_) ways.assign(graph.columns(), Number());
    Number *row = ways_[0].data(), *below = ways_[1].data(), paths{};
    row[0] = Number(1);
    for (size_t i = 0; i <= graph.length(); ++i, std::swap(row, below)) {
      if (graph.is_plain(i)) {
        paths = std::exchange(row[graph.row(i)[0].column()], Number());
        while (graph.is_plain(i + 1)) ++i;
        below[graph.row(i)[0].column() + 1] = paths;
        continue;
      }
      for (u32 c = graph.starts[i]; c < graph.starts[i + 1]; ++c) {
        Cell cell = graph.cells[c];
        u32 j = cell.column();
        visit(c, paths = std::exchange(row[j], Number()));
        if (cell.moves(Cell::kInsert)) row[j + 1] += paths;
        if (cell.moves(Cell::kDelete)) below[j] += paths;
        if (cell.moves(Cell::kDiagonal)) below[j + 1] += paths;
      }
      report(graph.row(i).size());
    }
    return paths;
  }

  // The number of paths, as the first half of `each_row`.
  Number prepare(const AlignmentGraph& graph) {
    before_.resize(graph.cells.size());
    return count(graph, [&](u32 cell, Number paths) { before_[cell] = paths; });
  }

  // How many paths delete and substitute the letter of a row, and how many letters they insert before it.
  struct Edits {
    Number deleted{}, substituted{}, inserted{};
    u32 moves = 0;  // all that leave the row's cells
  };

  // Calls visit(row, edits) for the rows that have an edit, from the last to the first.
  template <class Visit>
  void each_row(const AlignmentGraph& graph, Visit visit) {
    Number *row = ways_[0].data(), *below = ways_[1].data();
    for (size_t i = graph.length() + 1; i--; std::swap(row, below)) {
      if (graph.is_plain(i)) {
        Number after = below[graph.row(i)[0].column() + 1];
        while (i && graph.is_plain(i - 1)) --i;
        row[graph.row(i)[0].column()] = after;
        continue;
      }
      Edits edits;
      for (size_t c = graph.starts[i + 1]; c-- > graph.starts[i];) {
        Cell cell = graph.cells[c];
        u32 j = cell.column();
        Number after = cell.moves(Cell::kDiagonal) ? below[j + 1] : Number(cell.moves() ? 0 : 1);
        if (cell.moves(Cell::kSubstitute)) edits.substituted += before_[c] * after;
        if (cell.moves(Cell::kDelete)) after += below[j], edits.deleted += before_[c] * below[j];
        if (cell.moves(Cell::kInsert)) after += row[j + 1], edits.inserted += before_[c] * row[j + 1];
        row[j] = after;
        edits.moves |= cell.moves();
      }
      if (edits.moves & ~Cell::kMatch) visit(i, edits);
      report(graph.row(i).size());
    }
  }

 private:
  void report(size_t cells) {
    if ((work_ += cells) > 256) spend(8 * std::exchange(work_, 0));
  }

  Vector<Number> ways_[2];  // by column
  Vector<Number> before_;
  size_t work_ = 0;
};

Natural count_alignments(const AlignmentGraph& graph);

// For each row its `deleted`, then for each its `substituted`, then `inserted`. Empty if they may pass 2^53.
Buffer<u64> small_edit_counts(const AlignmentGraph& graph);

// The rows that are not plain, in order. The last row is one of them.
Buffer<u32> busy_rows(const AlignmentGraph& graph);

}  // namespace scatfact
