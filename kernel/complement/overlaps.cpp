#include "complement/overlaps.hpp"

namespace scatfact {
namespace {

constexpr int kMostHeight = SweepGrid::kMaskBits - 1;
constexpr size_t kComparisonsPerStep = 8;

void check_height(u64 cells) {
  if (cells >> kMostHeight) throw TooRepetitive{};
}

void increase(std::int32_t& times, std::int32_t by) {
  if (std::abs(times += by) > OverlapFinder::kMostTimes) throw TooRepetitive{};
}

// A mask of the bytes before the first that is `letter`.
inline SCATFACT_INLINE u64 bytes_before(u64 bytes, u64 letter) {
  constexpr u64 kOnes = ~u64{0} / 255;
  u64 different = bytes ^ letter * kOnes, equal = (different - kOnes) & ~different & kOnes << 7;
  return ((equal & -equal) >> 7) - 1;
}

}  // namespace

// Equal overlaps are joined, and so are equal terms. The lists are short unless the search is about to fail.
inline SCATFACT_INLINE void OverlapFinder::add_overlap(const Overlap& overlap) {
  steps_ += (overlaps_.size() - resolved_) / kComparisonsPerStep;
  for (Overlap* other = overlaps_.begin() + resolved_; other != overlaps_.end(); ++other)
    if ((other->cell == overlap.cell) & (other->with == overlap.with) & (other->without == overlap.without))
      return increase(other->times, overlap.times);
  overlaps_.push_back(overlap);
}

inline SCATFACT_INLINE void OverlapFinder::add_term(GridCell cell, std::int32_t times) {
  if (!grid_.lives(cell)) return;
  steps_ += terms_.size() / kComparisonsPerStep;
  for (Correction& term : terms_)
    if (term.to == cell) return increase(term.times, times);
  terms_.push_back({{}, cell, times});
}

// The words of a cell that both delete all that they can of its run, and can do with less.
inline SCATFACT_INLINE void OverlapFinder::open_overlap(GridCell cell, std::int32_t times) {
  u32 end = grid_.run_end(cell.p), most = std::min(end - cell.p, grid_.run_in_u(cell.i));
  GridCell deleting{end - most, cell.i}, keeping{deleting.p + 1, cell.i};
  if (!grid_.lives(keeping) || !grid_.can_delete({end, cell.i + most})) return;
  u64 above = closure(u64{1} << std::min<u32>(most, kMostHeight), grid_.deleting(deleting));
  check_height(above);
  if (u64 with = above & grid_.same_letter(deleting.p)) add_overlap({keeping, with, 0, times});
}

// Within a run, the recurrence takes the size on to the run's end.
inline SCATFACT_INLINE void OverlapFinder::add_size(GridCell cell, std::int32_t times) {
  if (grid_.starts_run(cell.p)) return add_term(cell, times);
  u32 end = grid_.run_end(cell.p);
  u32 most = grid_.can_delete(cell) ? std::min(end - cell.p, grid_.run_in_u(cell.i)) : 0;
  for (u32 deleted = 0; deleted <= most; ++deleted) add_term({end, cell.i + deleted}, times);
  if (most) open_overlap(cell, -times);
}

// Splits the words by the highest cell of this level at which their first letter can be kept.
inline SCATFACT_INLINE void OverlapFinder::resolve(Overlap overlap) {
  auto [cell, with, without, times] = overlap;
  u64 deleting = grid_.deleting(cell), own = closure(1, deleting);
  with = closure(with, deleting);
  without = closure(without, deleting);
  check_height(own | with | without);
  for (; own & ~without & 1; ++cell.p, ++cell.i, own >>= 1, with >>= 1, without >>= 1) {
    ++steps_;
    if (with & 1) {  // all words of this cell, less those that `without` has
      add_size(cell, times);
      with = std::exchange(without, 0);
      times = -times;
      if (!with) return;
    }
    u64 same = grid_.same_letter(cell.p), higher = (without | own) & ~u64{1} & same;
    GridCell kept{cell.p + 1, cell.i};
    if (u64 left = with & same & ~higher; left && grid_.lives(kept)) add_overlap({kept, left, higher, times});
  }
}

// Writes what is to be taken off the cell's sum as terms.
inline SCATFACT_INLINE void OverlapFinder::correct(GridCell cell) {
  overlaps_.clear();
  terms_.clear();
  resolved_ = 0;
  open_overlap(cell, -1);
  while (resolved_ < overlaps_.size()) {
    if (steps_ > most_steps_) throw TooRepetitive{};
    if (resolved_ % 256 == 255) spend(256 * overlaps_.size());
    resolve(overlaps_[resolved_++]);
  }
}

// Most cells fail within the first steps of their search, which are taken here without a branch. Let the run
// of a be followed by x and the next a. For an overlap, u must go on with x. If only one a is deleted, the
// path that keeps it keeps x[0] next, so u must then have a, or the letters of w up to the next x[0].
inline SCATFACT_INLINE size_t OverlapFinder::find_suspects(const Run& run) {
  if (*run.place < run.lowest) return 0;
  Word w = grid_.band.w;
  u64 a = grid_.bytes_of_w(run.begin) & 255, x = grid_.bytes_of_w(run.end), x_mask = bytes_before(x, a);
  u32 x_length = bit_length(x_mask) / 8, next_a = run.end + x_length;
  u64 y = 0, y_mask = 0;
  if (next_a < w.size() && w[next_a] == w[run.begin])
    y_mask = bytes_before(y = grid_.bytes_of_w(next_a + 1), x & 255);
  u32 *suspects = suspects_.data(), length = run.end - run.begin;
  size_t count = 0;
  for (const std::int32_t* place = run.place; *place >= run.lowest; --place) {
    u32 i = suspects[count] = *place, deleted = std::min(length, grid_.run_in_u(i));
    u64 after_x = grid_.bytes_of_u(i + deleted + x_length);
    bool has_x = !((grid_.bytes_of_u(i + deleted) ^ x) & x_mask), has_y = !((after_x ^ y) & y_mask);
    count += has_x & ((deleted > 1) | ((after_x & 255) == a) | has_y);
  }
  return count;
}

double OverlapFinder::find(u32 begin, u32 end, double credit, double patience, Buffer<Correction>& found) {
  suspects_.resize(end - begin);
  steps_ = 0;
  std::int64_t cells = 0, reported = 0;
  run_hot([&]() SCATFACT_INLINE {
    grid_.for_each_run(begin, end, grid_.by_two_letters(), scratch_, [&](const Run& run) SCATFACT_INLINE {
      cells += std::int64_t{run.highest - run.lowest + 1} * (run.end - run.begin);
      for (u32 i : Span<u32>(suspects_.data(), find_suspects(run))) {
        most_steps_ = std::int64_t(credit + patience * double(cells));
        correct({run.begin, i});
        for (const Correction& term : terms_)
          if (term.times) found.push_back({{run.begin, i}, term.to, term.times});
      }
      if (cells - reported > 1 << 16) spend(cells - std::exchange(reported, cells));
    });
  });
  spend(cells - reported);
  return credit + patience * double(cells) - double(steps_);
}

}  // namespace scatfact
