// The edit distance by furthest-reaching diagonals, in time and memory that grow with its square.
#pragma once

#include <cstdlib>

#include "alignments/matching.hpp"

namespace scatfact {

// The cell (a, b) compares the first a letters of x with the first b of y, and lies on the diagonal a - b.
// Its slack is the least that a path through it costs beyond the difference of the lengths. Level p holds,
// for each diagonal, the largest a whose slack is at most p. So words that embed need only level 0.
class Wavefront {
 public:
  // The distance, or kTooFar if it is above `most`. The wildcards are letters of x.
  template <class Letter>
  size_t distance(Span<Letter> x, Span<Letter> y, size_t most, Wildcards wildcards) {
    return wildcards.empty() ? advance(x, y, most, NoWildcards()) : advance(x, y, most, wildcards);
  }

  // The largest a on diagonal k that is within so many edits of the start, or a negative number. With those
  // that the lengths then force, the edits must not exceed the distance just found.
  int furthest(int k, int edits) const {
    int slack = edits + std::abs(last_ - k) - std::abs(last_);
    return edits >= std::abs(k) && size_t(slack) < origins_.size() ? reach_[origins_[slack] + k] : kUnreached;
  }

 private:
  static constexpr int kUnreached = -(1 << 30);

  template <class Letter, class Wild>
  size_t advance(Span<Letter> x, Span<Letter> y, size_t most, Wild wildcards) {
    check_lengths(x.size(), y.size());
    const int n = int(x.size()), m = int(y.size()), last = last_ = n - m;
    if (size_t(std::abs(last)) > most) return kTooFar;
    reach_.assign(std::abs(last) + 3, kUnreached);  // stands for the levels before the first
    origins_.clear();
    std::ptrdiff_t one_back = 1 - lowest(0), two_back = one_back;
    for (int slack = 0; size_t(std::abs(last) + slack) <= most; ++slack) {
      const int low = lowest(slack), high = highest(slack);
      const std::ptrdiff_t origin = reach_.size() + 1 - low;
      *reach_.extend(high - low + 3) = kUnreached;
      reach_.back() = kUnreached;
      origins_.push_back(origin);
      int *now = reach_.data() + origin, *old = reach_.data() + one_back, *older = reach_.data() + two_back;
      auto slide = [&](int k, int a) {
        return now[k] = slide_down(x, y, k, a, std::min(n, m + k), wildcards);
      };
      int left = slack ? kUnreached : -1, right = slack ? kUnreached : 0;
      // Each diagonal waits for the one before, so the two sides take turns.
      for (int up = low, down = high; up < last || down > last; ++up, --down) {
        if (up < last) left = slide(up, std::max({left + 1, old[up] + 1, older[up + 1]}));
        if (down > last) right = slide(down, std::max({right, old[down] + 1, older[down - 1] + 1}));
      }
      if (slide(last, std::max({left + 1, right, old[last] + 1})) == n) return std::abs(last) + slack;
      two_back = std::exchange(one_back, origin);
      spend(2 * (high - low));
    }
    return kTooFar;
  }

  int lowest(int slack) const { return std::min(0, last_) - slack / 2; }
  int highest(int slack) const { return std::max(0, last_) + slack / 2; }

  int last_ = 0;  // the diagonal of the last cell
  Buffer<int> reach_;
  Buffer<std::ptrdiff_t> origins_;  // where each level has diagonal 0
};

}  // namespace scatfact
