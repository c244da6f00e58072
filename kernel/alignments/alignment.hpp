// All best alignments of a read to w, as the graph of the cells that lie on one.
#pragma once

#include "alignments/free_wavefront.hpp"
#include "alignments/wavefront.hpp"
#include "automaton/automaton.hpp"

namespace scatfact {

// The cell in row i and column j has used i letters of w and j of the read. It knows which moves lead on.
struct Cell {
  enum Move : u32 { kDelete = 1, kInsert = 2, kSubstitute = 4, kMatch = 8, kDiagonal = 12, kAny = 15 };
  // What kDelete and kInsert mean at a free end.
  enum Free : u32 { kSkip = 16, kClip = 32 };
  u32 bits;
  u32 key() const { return bits >> 4; }
  u32 moves(u32 among = kAny) const { return bits & among; }
};

inline u32 first_move(u32 moves) { return moves & -moves; }

// A cell's key is its column. For the fewest gaps, the way on depends on the move before, so there is a cell
// for each: its key is four times the column, plus kDelete or kInsert if that led to it.
struct AlignmentGraph {
  size_t edits = 0;
  FreeEnds free_ends = FreeEnds::kNeither;
  u32 read_length = 0;
  u32 gap_bits = 0;    // of a key: 0, or 3 for the fewest gaps
  Buffer<Cell> cells;  // by row, then by key
  Buffer<u32> starts;  // the first cell of each of the |w| + 1 rows, and one past the last

  size_t length() const { return starts.size() - 2; }
  size_t keys() const { return (size_t{read_length} + 1) * (gap_bits + 1); }
  u32 column(Cell cell) const { return gap_bits ? cell.key() >> 2 : cell.key(); }
  u32 key_after(Cell cell, u32 move) const {
    return (move == Cell::kDelete ? cell.key() & ~gap_bits : (cell.key() | gap_bits) + 1) | (move & gap_bits);
  }
  // The move itself, or kSkip or kClip if it is free.
  u32 meaning(size_t i, Cell cell, u32 move) const {
    if (free_ends == FreeEnds::kRead && move == Cell::kInsert && (i == 0 || i == length()))
      return Cell::kClip;
    const bool skips = free_ends == FreeEnds::kReference && move == Cell::kDelete &&
                       (column(cell) == 0 || column(cell) == read_length);
    return skips ? u32{Cell::kSkip} : move;
  }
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
  u32 meaning(Place from, u32 move) const { return meaning(from.row, cells[from.cell], move); }
};

// Called before each row, so that its cells can still be numbered.
inline void check_cells(size_t cells) {
  constexpr size_t kMost = kNone - kMostAlignedLetters;
  if (cells >= kMost) throw LimitReached{"cells on best alignments", double(kMost)};
}

// Keeps the alignments that have the fewest runs of deletions and of insertions.
void keep_fewest_gaps(AlignmentGraph& graph);

// Makes graphs, and keeps its working memory between them.
class Aligner {
 public:
  explicit Aligner(Rules rules) : rules_(rules) {}
  // Returns false if the words are more than `most` edits apart.
  bool align(Word w, Word read, size_t most, AlignmentGraph& graph);

 private:
  struct Reached {
    u32 column;
    int edits_left;
  };
  template <class Letter>
  size_t distance(Span<Letter> w, Span<Letter> read, size_t most);
  template <class Front>
  void trace(const Front& front, Word w, Word read, AlignmentGraph& graph);
  template <class Front>
  int follow_matches(const Front& front, int i, int n, int m, Reached& at, AlignmentGraph& graph) const;

  Rules rules_;
  Wavefront wavefront_;
  FreeWavefront free_wavefront_;
  Buffer<u32> reversed_[2];
  Buffer<unsigned char> reversed_bytes_[2];  // if they fit, since more of them are compared at once
  Buffer<Reached> reached_[2];
};

// Lists the alignments as extended CIGAR strings. At each choice D or N comes first, then I or S.
class CigarCursor {
 public:
  explicit CigarCursor(const AlignmentGraph& graph) : graph_(graph) {}
  // Adds the next ones, each ended by a line break.
  void take(size_t count, Buffer<char>& lines);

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
