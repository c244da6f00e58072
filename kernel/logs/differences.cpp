#include "logs/differences.hpp"

#include "automaton/driver.hpp"
#include "logs/places.hpp"

namespace scatfact {

Differences::Differences(Word w, Word u, size_t most_steps)
    : swapped_(w.size() < u.size()), long_(swapped_ ? u : w), short_(swapped_ ? w : u) {
  if (long_.size() >= kNone) throw LimitReached{"letters", double(kNone - 1)};
  size_t surplus = long_.size() - short_.size(), steps = 0;
  for (size_t most_e = std::max<size_t>(surplus, 8);; most_e *= 2) {
    corners_.clear();
    rows_.assign(1, 0);
    for (size_t e = 0; e <= most_e; ++e) {
      if ((steps += add_row(surplus + most_e)) > most_steps) return;
      if (holds(0, 0, short_.size() - e)) {
        longest = short_.size() - e;
        return;
      }
    }
  }
}

// Returns the number of steps.
size_t Differences::add_row(size_t most_d) {
  size_t e = rows_.size() - 1, above = e ? rows_[e - 1] : 0, above_end = rows_[e];
  size_t n = long_.size(), m = short_.size() - e, k = 0, d = 0, steps = 0;
  for (; d <= most_d && k < m; ++d) {
    size_t before = k;
    if (above < above_end && corners_[above].d == d) k = std::max<size_t>(k, corners_[above++].k);
    size_t known = k;
    while (k < m && k + d < n && long_[n - 1 - d - k] == short_[m - 1 - k]) ++k;
    steps += 1 + k - known;
    if (k > before) corners_.push_back({u32(d), u32(k)});
  }
  rows_.push_back(corners_.size());
  spend(steps);
  return steps;
}

bool Differences::holds(size_t in_long, size_t in_short, size_t k) const {
  if (in_long + k > long_.size() || in_short + k > short_.size()) return false;
  if (!k) return true;
  size_t d = long_.size() - in_long - k, e = short_.size() - in_short - k;
  const Corner *first = corners_.data() + rows_[e], *end = corners_.data() + rows_[e + 1];
  const Corner* after = std::partition_point(first, end, [&](Corner corner) { return corner.d <= d; });
  return after != first && after[-1].k >= k;
}

// A state is where the leftmost embeddings end in both words. No state is a dead end.
Automaton Differences::longest_common_factors(Word alphabet) const {
  Places places(long_, alphabet);
  Vector<std::pair<u32, u64>> arcs;
  return build_from_steps(u64{0}, *longest, [&](size_t level, Key state, Emit& emit) {
    size_t wanted = *longest - level;
    u32 start = u32(state[0] >> 32);
    arcs.clear();
    for (u32 i = u32(state[0]); holds(start, i, wanted); ++i, spend(32))
      if (u64 p = places.next(rank_in(alphabet, short_[i]), start);
          p != kNone && holds(p + 1, i + 1, wanted - 1))
        arcs.emplace_back(short_[i], (p + 1) << 32 | (i + 1));
    std::sort(arcs.begin(), arcs.end());
    for (size_t j = 0; j < arcs.size(); ++j)
      if (!j || arcs[j].first != arcs[j - 1].first) emit(arcs[j].first, arcs[j].second);
  });
}

}  // namespace scatfact
