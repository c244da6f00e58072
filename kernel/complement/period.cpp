#include "complement/period.hpp"

namespace scatfact {
namespace {

bool nearly_repeats(const Planes& word, size_t length, size_t period) {
  size_t changed = 0;
  for (size_t j = 0; 64 * j + period < length && changed <= length / 100; ++j)
    changed +=
        __builtin_popcountll(~word.equal(64 * j, word, 64 * j + period) & bits_below(length - period, j));
  spend(length / 64);
  return changed <= length / 100;
}

// Bit j tells whether the row has all of the `count` bits from position + j on. `count` is below 64.
u64 all_of(const u64* row, size_t position, size_t count) {
  u64 all = ~u64{0};
  for (size_t j = 0; j < count && all; ++j) all &= bits_at(row, position + j);
  return all;
}

// Lets the bits run down: bit j is set if `passes` has it and bit j + 1 is set. Bit 64 is `above`.
u64 run_down(u64 bits, u64 passes, u64 above) {
  bits |= passes & above << 63;
  for (int step = 1; step < 64; passes &= passes >> step, step *= 2) bits |= passes & bits >> step;
  return bits;
}

}  // namespace

size_t common_period(const Band& band, const Planes& w, const Planes& u) {
  for (size_t period = 1; period < 64 && 2 * period <= band.u.size(); ++period)
    if (nearly_repeats(u, band.u.size(), period) && nearly_repeats(w, band.w.size(), period)) return period;
  return 0;
}

PeriodPruner::PeriodPruner(const Band& band, const Planes& w, const Planes& u, size_t period, size_t level)
    : band_(band),
      w_(w),
      u_(u),
      period_(period),
      row_(band.u.size() / 64 + 4),
      covers_(level, band.levels(), 2 * row_,
              [this](size_t k, const u64* next, u64* covers) { find_covers(k, next, covers); }) {}

// One member covers the other if they keep the same letter, and then the run of the one covers that of the
// other: member by member, a period apart, or where the lower run reaches the upper, by having it.
void PeriodPruner::find_covers(size_t level, const u64* next_covers, u64* covers) {
  std::fill_n(covers, 2 * row_, 0);
  // A member that cannot keep a letter has no suffixes, so any other covers it.
  size_t least_live = next_covers ? band_.lowest(level + 1) : band_.u.size();
  for (size_t j = 0; j <= least_live / 64; ++j) covers[j] = bits_below(least_live, j);
  if (!next_covers) return;
  size_t next = level + 1, first = band_.lowest(next) / 64, last = band_.highest(next) / 64;
  scratch_.assign(row_, 0);
  u64* matches = scratch_.data();
  for (size_t j = first; j <= last; ++j)
    matches[j] = w_.equal(next + 64 * j, u_, 64 * j) & bits_below(band_.highest(next), j);
  const u64 *next_upper = next_covers, *next_lower = next_covers + row_;
  size_t pairs_end = std::max<size_t>(band_.highest(level) + 1, period_) - period_;
  u64 upper_run = 0, lower_run = 0;
  for (size_t j = last + 1; j-- > first;) {
    size_t i = 64 * j;
    u64 lower_moves = matches[j], upper_moves = bits_at(matches, i + period_),
        both_move = lower_moves & upper_moves;
    u64 joined = all_of(matches, i, period_);
    u64 overtakes = joined & all_of(matches, i + period_, period_ - 1) & all_of(next_upper, i, period_);
    upper_run = run_down(overtakes | (next_upper[j] & ~lower_moves), next_upper[j] & both_move, upper_run);
    lower_run = run_down(joined | (next_lower[j] & ~upper_moves), next_lower[j] & both_move, lower_run);
    if (i >= pairs_end) continue;
    u64 pairs =
        w_.equal(level + i, w_, level + i + period_) & bits_below(pairs_end, j) & ~bits_below(least_live, j);
    covers[j] |= pairs & upper_run;
    covers[row_ + j] = pairs & lower_run;
  }
}

}  // namespace scatfact
