// The edit distance when the ends of one word are free, by furthest-reaching diagonals.
#pragma once

#include "alignments/matching.hpp"

namespace scatfact {

// The cell (a, b) has used a letters of w and b of the read, and lies on the diagonal a - b.
struct Diagonals {
  int low = -int(kMostAlignedLetters), high = int(kMostAlignedLetters);

  bool empty() const { return low > high; }
  Diagonals widened(int by) const { return {low - by, high + by}; }
  Diagonals operator&(Diagonals other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  Diagonals operator|(Diagonals other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
  bool contain(Diagonals other) const { return low <= other.low && other.high <= high; }
};

// Level e holds, for each diagonal, the largest a that e edits reach from any free start.
class FreeWavefront {
 public:
  // Of the paths that stay on these diagonals, the least edits, or kTooFar if they are above `most`.
  // `furthest` needs all levels to be kept.
  template <class Letter>
  size_t distance(Span<Letter> w, Span<Letter> read, Rules rules, size_t most, Diagonals allowed,
                  bool keep_levels = false) {
    check_lengths(w.size(), read.size());
    const int n = int(w.size()), m = int(read.size());
    const bool in_read = rules.free_ends == FreeEnds::kRead;
    const int last_level = int(std::min<size_t>(most, in_read ? n : m));
    const Diagonals starts = in_read ? Diagonals{-m, 0} : Diagonals{0, n};
    const Diagonals ends = in_read ? Diagonals{n - m, n} : Diagonals{-m, n - m};
    span_ = allowed & Diagonals{-m, n} & starts.widened(last_level) & ends.widened(last_level);
    if ((span_ & starts).empty()) return kTooFar;
    reach_.assign(2 * width(), kUnreached);
    for (int edits = 0; edits <= last_level; ++edits) {
      if (keep_levels && edits > 1) std::fill_n(reach_.extend(width()), width(), kUnreached);
      const int* old = level(keep_levels && edits ? edits - 1 : 1 - edits % 2);
      int* now = level(keep_levels ? edits : edits % 2);
      const Diagonals live = span_ & starts.widened(edits) & ends.widened(last_level - edits);
      finished_ = {ends.high + 1, ends.low - 1};
      for (int k = live.low; k <= live.high; ++k) {
        const int a = edits ? std::max({old[k - 1] + 1, old[k] + 1, old[k + 1]}) : std::max(k, 0);
        const int end = std::min(n, m + k);
        now[k] = slide_down(w, read, k, a, end, rules.wildcards);
        if (now[k] == end && ends.low <= k && k <= ends.high) finished_ = {std::min(finished_.low, k), k};
      }
      if (!finished_.empty()) return edits;
      spend(width());
    }
    return kTooFar;
  }

  // From the first to the last diagonal on which a best path ends.
  Diagonals finished() const { return finished_; }

  // The largest a on diagonal k that is within so many edits of a start, or a negative number.
  int furthest(int k, int edits) const {
    if (edits < 0 || k < span_.low || k > span_.high) return kUnreached;
    return reach_[edits * width() + (k - span_.low + 1)];
  }

 private:
  static constexpr int kUnreached = -(1 << 30);

  size_t width() const { return span_.high - span_.low + 3; }
  int* level(size_t place) { return reach_.data() + place * width() + 1 - span_.low; }

  Diagonals span_, finished_;
  Buffer<int> reach_;
};

}  // namespace scatfact
