#pragma once

#include <numeric>

#include "automaton/arc.hpp"
#include "runtime/bits.hpp"

namespace scatfact {

// The positions of w, sorted by their letter's rank. Letters that no job has are left out.
class Places {
 public:
  Places(Word w, Word alphabet) : size(u32(w.size())), first_(alphabet.size() + 2, 0) {
    if (w.size() >= kNone) throw LimitReached{"letters", double(kNone - 1)};
    auto each = [&](auto visit) {
      for (u32 p = 0; p < size; ++p, spend(4))
        if (u32 rank = rank_in(alphabet, w[p]); rank < alphabet.size() && alphabet[rank] == w[p])
          visit(rank, p);
    };
    each([&](u32 rank, u32) { ++first_[rank + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    all.resize(first_.back());
    each([&](u32 rank, u32 p) { all[first_[rank + 1]++] = p; });
  }

  // The index in `all` at which this letter's positions from `start` on begin.
  u32 index(u32 rank, u32 start) const {
    return u32(std::lower_bound(all.begin() + first_[rank], all.begin() + first_[rank + 1], start) -
               all.begin());
  }
  Word of(u32 rank) const { return {all.data() + first_[rank], first_[rank + 1] - first_[rank]}; }
  // The letter's first position from `start` on, and its last before `end`; or kNone.
  u32 next(u32 rank, u32 start) const {
    u32 at = index(rank, start);
    return at < first_[rank + 1] ? all[at] : kNone;
  }
  u32 previous(u32 rank, u32 end) const {
    u32 at = index(rank, end);
    return at > first_[rank] ? all[at - 1] : kNone;
  }

  const u32 size;
  Buffer<u32> all;

 private:
  Buffer<u32> first_;
};

}  // namespace scatfact
