// All best alignments of a read to w, as the graph of the cells that lie on one.
#pragma once

#include "automaton/automaton.hpp"
#include "reads/wavefront.hpp"

namespace scatfact {

// The cell in row i and column j has used i letters of w and j of the read. It knows which moves lead on.
struct Cell {
  enum Move : u32 { kDelete = 1, kInsert = 2, kSubstitute = 4, kMatch = 8, kDiagonal = 12, kAny = 15 };
  u32 bits;
  u32 column() const { return bits >> 4; }
  u32 moves(u32 among = kAny) const { return bits & among; }
};

struct AlignmentGraph {
  size_t edits = 0;
  Buffer<Cell> cells;  // by row, then by column
  Buffer<u32> starts;  // the first cell of each of the |w| + 1 rows, and one past the last

  size_t length() const { return starts.size() - 2; }
  size_t columns() const { return cells[cells.size() - 1].column() + size_t{1}; }
  Span<Cell> row(size_t i) const { return {cells.data() + starts[i], starts[i + 1] - starts[i]}; }

  // Whether all alignments match this letter of w with one and the same letter of the read.
  bool is_plain(size_t i) const {
    return starts[i + 1] - starts[i] == 1 && cells[starts[i]].moves() == Cell::kMatch;
  }

  // A cell by its row and its place in `cells`.
  struct Place {
    u32 row, cell;
  };
  Place follow(Place from, u32 move) const;
};

// Makes graphs, and keeps its working memory between them.
class Aligner {
 public:
  // Returns false if the words are more than `most` edits apart.
  bool align(Word w, Word read, size_t most, AlignmentGraph& graph);

 private:
  struct Reached {
    u32 column;
    int edits_left;
  };
  int follow_matches(int i, int n, int m, Reached& at, AlignmentGraph& graph) const;

  Wavefront wavefront_;
  Buffer<u32> reversed_[2];
  Buffer<Reached> reached_[2];
};

// Lists the alignments as extended CIGAR strings. At each choice D comes before I, and both before = or X.
class CigarCursor {
 public:
  explicit CigarCursor(const AlignmentGraph& graph) : graph_(graph) {}
  // The next ones, each ended by a line break.
  Buffer<char> take(size_t count);

 private:
  struct Step {
    AlignmentGraph::Place from;
    u32 move;
  };
  void descend(AlignmentGraph::Place place);
  bool advance();

  const AlignmentGraph& graph_;
  Buffer<Step> path_;
  bool started_ = false;
};

// For each number of deletions that occurs, in order, the set of the deleted letters.
std::vector<Automaton> lost_letters(const AlignmentGraph& graph, Word w);

}  // namespace scatfact
