#include <array>

#include "alignments/alignment.hpp"

namespace scatfact {
namespace {

using Place = AlignmentGraph::Place;

// The move before a cell is kDelete, kInsert, or 0 for any other.
constexpr u32 kGaps = Cell::kDelete | Cell::kInsert;
using ByLastMove = std::array<u32, 3>;

// The fewest runs that are begun from this move on.
ByLastMove runs_by(const AlignmentGraph& graph, Place from, u32 move, u32 later) {
  const u32 gap = graph.meaning(from, move) & kGaps;
  ByLastMove runs;
  for (u32 last = 0; last < runs.size(); ++last) runs[last] = later + (gap && gap != last);
  return runs;
}

}  // namespace

void keep_fewest_gaps(AlignmentGraph& graph) {
  // For each cell and each move before it: the fewest runs still to begin, and the moves that manage that.
  struct Best {
    ByLastMove runs;
    std::array<unsigned char, 3> moves;
    unsigned char arrivals;  // a bit for each last move with which a kept alignment comes here
  };
  Buffer<Best> best(graph.cells.size());
  for (u32 row = u32(graph.length()) + 1; row--;) {
    for (u32 cell = graph.starts[row + 1]; cell-- > graph.starts[row]; spend(16)) {
      const u32 worst = graph.cells[cell].moves() ? kNone : 0;
      Best& here = best[cell] = {{worst, worst, worst}, {}, cell == 0};
      for (u32 moves = graph.cells[cell].moves(); moves; moves &= moves - 1) {
        const u32 move = first_move(moves),
                  later = best[graph.follow({row, cell}, move).cell].runs[move & kGaps];
        const ByLastMove runs = runs_by(graph, {row, cell}, move, later);
        for (u32 last = 0; last < runs.size(); ++last) {
          if (runs[last] < here.runs[last]) here.runs[last] = runs[last], here.moves[last] = 0;
          if (runs[last] == here.runs[last]) here.moves[last] |= move;
        }
      }
    }
  }
  Buffer<Cell> cells;
  Buffer<u32> starts;
  for (u32 row = 0; row <= graph.length(); ++row) {
    check_cells(cells.size());
    starts.push_back(u32(cells.size()));
    for (u32 cell = graph.starts[row]; cell < graph.starts[row + 1]; ++cell, spend(16)) {
      for (u32 arrivals = best[cell].arrivals; arrivals; arrivals &= arrivals - 1) {
        const u32 last = lowest_bit(arrivals), kept = best[cell].moves[last];
        cells.push_back({(graph.cells[cell].key() << 2 | last) << 4 | kept});
        for (u32 moves = kept; moves; moves &= moves - 1)
          best[graph.follow({row, cell}, first_move(moves)).cell].arrivals |= 1
                                                                              << (first_move(moves) & kGaps);
      }
    }
  }
  starts.push_back(u32(cells.size()));
  graph.cells = std::move(cells);
  graph.starts = std::move(starts);
  graph.gap_bits = kGaps;
}

}  // namespace scatfact
