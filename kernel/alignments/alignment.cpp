#include "alignments/alignment.hpp"

#include <charconv>

#include "automaton/driver.hpp"

namespace scatfact {
namespace {

using Place = AlignmentGraph::Place;

template <class Letter>
Span<Letter> reversed(Word word, Buffer<Letter>& copy) {
  copy.resize(word.size() + kPadding / sizeof(Letter));
  std::fill(std::reverse_copy(word.begin(), word.end(), copy.begin()), copy.end(), 0);
  return {copy.data(), word.size()};
}

// The fewest and the most deletions from a cell to the end. Not every number between them need occur.
struct Deletions {
  u32 fewest, most;
  bool allow(size_t count) const { return fewest <= count && count <= most; }
};

Buffer<Deletions> deletions_left(const AlignmentGraph& graph) {
  Buffer<Deletions> left(graph.cells.size());
  for (u32 row = u32(graph.length()) + 1; row--;) {
    for (u32 cell = graph.starts[row + 1]; cell-- > graph.starts[row]; spend(16)) {
      u32 moves = graph.cells[cell].moves();
      Deletions range{moves ? kNone : 0, 0};
      for (; moves; moves &= moves - 1) {
        u32 move = first_move(moves), deleted = graph.meaning({row, cell}, move) == Cell::kDelete;
        Deletions then = left[graph.follow({row, cell}, move).cell];
        range = {std::min(range.fewest, then.fewest + deleted), std::max(range.most, then.most + deleted)};
      }
      left[cell] = range;
    }
  }
  return left;
}

// A state is the set of cells at which the last of the deleted letters may have ended.
Automaton lost_of_length(const AlignmentGraph& graph, Word w, Span<Deletions> left, size_t length) {
  Buffer<u64> visited(graph.cells.size(), 0), target;
  Buffer<Place> pending;
  Vector<std::pair<u32, u64>> arcs;
  u64 visit = 0;
  return build_from_steps(u64{0}, length, [&](size_t level, Key state, Emit& emit) {
    ++visit;
    arcs.clear();
    for (u64 packed : state) pending.push_back({u32(packed >> 32), u32(packed)});
    for (; !pending.empty(); spend(16)) {
      Place place = pending.back();
      pending.resize(pending.size() - 1);
      if (std::exchange(visited[place.cell], visit) == visit) continue;
      for (u32 moves = graph.cells[place.cell].moves(); moves; moves &= moves - 1) {
        bool deletes = graph.meaning(place, first_move(moves)) == Cell::kDelete;
        Place next = graph.follow(place, first_move(moves));
        if (!left[next.cell].allow(length - level - deletes)) continue;
        if (deletes)
          arcs.emplace_back(w[place.row], u64{next.row} << 32 | next.cell);
        else
          pending.push_back(next);
      }
    }
    sort_with_budget(arcs.begin(), arcs.end());
    for (size_t a = 0; a < arcs.size(); ++a) {
      target.push_back(arcs[a].second);
      if (a + 1 < arcs.size() && arcs[a + 1].first == arcs[a].first) continue;
      emit(arcs[a].first, Key(target));
      target.clear();
    }
  });
}

}  // namespace

Place AlignmentGraph::follow(Place from, u32 move) const {
  if (move == Cell::kInsert && !gap_bits) return {from.row, from.cell + 1};
  const u32 i = from.row + (move != Cell::kInsert), key = key_after(cells[from.cell], move);
  const Cell* found =
      std::partition_point(row(i).begin(), row(i).end(), [&](Cell cell) { return cell.key() < key; });
  return {i, u32(found - cells.data())};
}

bool Aligner::align(Word w, Word read, size_t most, AlignmentGraph& graph) {
  if (rules_.fewest_gaps) check_lengths(w.size(), read.size(), kMostAlignedLetters / 4);
  graph.edits = is_wide(w) || is_wide(read)
                    ? distance(reversed(w, reversed_[0]), reversed(read, reversed_[1]), most)
                    : distance(reversed(w, reversed_bytes_[0]), reversed(read, reversed_bytes_[1]), most);
  if (graph.edits == kTooFar) return false;
  graph.free_ends = rules_.free_ends;
  graph.read_length = u32(read.size());
  graph.gap_bits = 0;
  rules_.free_ends == FreeEnds::kNeither ? trace(wavefront_, w, read, graph)
                                         : trace(free_wavefront_, w, read, graph);
  if (rules_.fewest_gaps && graph.edits) keep_fewest_gaps(graph);
  return true;
}

template <class Letter>
size_t Aligner::distance(Span<Letter> w, Span<Letter> read, size_t most) {
  if (rules_.free_ends == FreeEnds::kNeither) return wavefront_.distance(w, read, most, rules_.wildcards);
  constexpr size_t kFew = 32;
  if (most <= kFew && std::max(w.size(), read.size()) - std::min(w.size(), read.size()) <= 4 * kFew)
    return free_wavefront_.distance(w, read, rules_, most, {}, true);
  // Each edit allowed opens one more diagonal, so few are tried first. Only those near a best path are kept.
  for (size_t tried = kFew;; tried *= 2) {
    const size_t edits = free_wavefront_.distance(w, read, rules_, std::min(tried, most), {});
    if (edits != kTooFar)
      return free_wavefront_.distance(w, read, rules_, edits, free_wavefront_.finished().widened(int(edits)),
                                      true);
    if (tried >= most) return kTooFar;
  }
}

// The wavefront of the reversed words tells how far each cell is from the end. An edit is on a best path
// when it brings that down by one, and a match always is, unless its cell only lies on a free start.
template <class Front>
void Aligner::trace(const Front& front, Word w, Word read, AlignmentGraph& graph) {
  const int n = int(w.size()), m = int(read.size());
  auto reaches = [&](int a, int b, int edits) { return a <= front.furthest(a - b, edits); };
  bool clips = false, skips = false;
  int latest_start = 0;  // in the word whose ends are free
  if constexpr (std::is_same_v<Front, FreeWavefront>) {
    clips = rules_.free_ends == FreeEnds::kRead;
    skips = !clips;
    latest_start = clips ? front.finished().high - (n - m) : n - m - front.finished().low;
  }
  graph.starts.resize(n + 2);
  graph.cells.clear();
  for (Buffer<Reached>& row : reached_) row.resize(m + 2);
  Reached *row = reached_[0].data(), *below = reached_[1].data();
  row[0] = {0, int(graph.edits)};
  size_t width = 1, work = 0;
  for (int i = 0; i <= n; ++i, std::swap(row, below)) {
    check_cells(graph.cells.size());
    if (width == 1 && !(clips && i == 0) && !(skips && row[0].column == 0))
      i += follow_matches(front, i, n, m, row[0], graph);
    graph.starts[i] = u32(graph.cells.size());
    size_t below_width = 0, next = 1;
    for (Reached at = row[0];; ++work) {
      const int j = int(at.column), a = n - i, b = m - j, fewer = at.edits_left - 1;
      const bool free_down = skips && (b == 0 || (j == 0 && i < latest_start));
      const bool free_right = clips && (a == 0 || (i == 0 && j < latest_start));
      u32 moves = 0;
      if (a && (free_down || reaches(a - 1, b, fewer))) {
        moves |= Cell::kDelete;
        if (!below_width || below[below_width - 1].column != at.column)
          below[below_width++] = {at.column, fewer + free_down};
      }
      if (a && b) {
        const bool same = w[i] == read[j] || rules_.wildcards.stands_for(w[i], read[j]);
        if ((same && !free_down && !free_right) || reaches(a - 1, b - 1, fewer + same)) {
          moves |= same ? Cell::kMatch : Cell::kSubstitute;
          below[below_width++] = {at.column + 1, fewer + same};
        }
      }
      if (b && (free_right || reaches(a, b - 1, fewer))) moves |= Cell::kInsert;
      graph.cells.push_back({at.column << 4 | moves});
      if (moves & Cell::kInsert) {
        at = {at.column + 1, fewer + free_right};
        next += next < width && row[next].column == at.column;
      } else if (next < width) {
        at = row[next++];
      } else {
        break;
      }
    }
    width = below_width;
    if (++work > 1024) spend(4 * std::exchange(work, 0));
  }
  graph.starts[n + 1] = u32(graph.cells.size());
}

// Most rows have one cell, which only a match leaves. Adds those from row i on, and returns their number.
template <class Front>
int Aligner::follow_matches(const Front& front, int i, int n, int m, Reached& at,
                            AlignmentGraph& graph) const {
  const int a = n - i, k = a - (m - int(at.column)), fewer = at.edits_left - 1;
  int first_edit = std::max(
      {0, k, front.furthest(k - 1, fewer) + 1, front.furthest(k, fewer) + 1, front.furthest(k + 1, fewer)});
  if (a <= first_edit) return 0;
  const u32 count = a - first_edit, first = u32(graph.cells.size()), column = at.column;
  Cell* cells = graph.cells.extend(count);
  u32* starts = &graph.starts[i];
  for (u32 step = 0; step < count; ++step) {
    starts[step] = first + step;
    cells[step] = {(column + step) << 4 | Cell::kMatch};
  }
  at.column += count;
  return int(count);
}

void CigarCursor::descend(Place place) {
  while (u32 move = first_move(graph_.cells[place.cell].moves())) {
    path_.push_back({place, move});
    place = graph_.is_plain(place.row) ? Place{place.row + 1, place.cell + 1} : graph_.follow(place, move);
  }
}

bool CigarCursor::advance() {
  if (!std::exchange(started_, true)) {
    descend({0, 0});
    return true;
  }
  for (; !path_.empty(); path_.resize(path_.size() - 1)) {
    Step& last = path_.back();
    if (u32 later = graph_.cells[last.from.cell].moves() & ~(2 * last.move - 1)) {
      last.move = first_move(later);
      descend(graph_.follow(last.from, last.move));
      return true;
    }
  }
  return false;
}

void CigarCursor::take(size_t count, Buffer<char>& lines) {
  auto meaning = [&](size_t step) { return graph_.meaning(path_[step].from, path_[step].move); };
  for (; count && advance(); --count, spend(path_.size())) {
    for (size_t begin = 0, end = 0; begin < path_.size(); begin = end) {
      while (end < path_.size() && path_[end].move == path_[begin].move) ++end;
      char digits[24];
      lines.append({digits, size_t(std::to_chars(digits, std::end(digits), end - begin).ptr - digits)});
      lines.push_back("DIX=NS"[lowest_bit(meaning(begin))]);
    }
    lines.push_back('\n');
  }
}

std::vector<Automaton> lost_letters(const AlignmentGraph& graph, Word w) {
  Buffer<Deletions> left = deletions_left(graph);
  std::vector<Automaton> sets;
  for (size_t length = left[0].fewest; length <= left[0].most; ++length)
    if (Automaton set = lost_of_length(graph, w, left, length); !set.empty()) sets.push_back(std::move(set));
  return sets;
}

}  // namespace scatfact
