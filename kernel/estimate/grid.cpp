#include "estimate/grid.hpp"

namespace scatfact {

Grid::Grid(Word w, Word u)
    : w(w),
      u(u),
      alphabet_(alphabet_of(w)),
      ranks_(ranks_of(w, alphabet_)),
      w_(w, alphabet_),
      u_(u, alphabet_),
      lowest_(w.size() + 1, u.size()),
      highest_(w.size() + 1, 0) {
  for (size_t p = 0; p < w.size(); ++p) highest_[p + 1] = highest_[p] + can_delete(p, highest_[p]);
  for (size_t p = w.size(); p--;)
    lowest_[p] = lowest_[p + 1] - (lowest_[p + 1] && can_delete(p, lowest_[p + 1] - 1));
}

// The rivals are the cells above the path at which other paths with the same kept letters enter its level.
// The path is the highest unless it climbs to one.
bool Grid::is_highest(const u64* deleted, Buffer<u64>& scratch) const {
  scratch.assign(u.size() / 64 + 1, 0);
  u64* rivals = scratch.data();  // by i
  size_t first = 0, end = 0;     // the machine words that hold them
  size_t level = 0, work = 0;
  for (size_t block = 0; 64 * block < w.size(); ++block, spend(std::exchange(work, 0))) {
    for (u64 kept = ~deleted[block] & bits_below(w.size(), block); kept; kept &= kept - 1, ++level) {
      size_t p = 64 * block + lowest_bit(kept), i = p - level;
      for (; first < i / 64; ++first)
        if (rivals[first]) return false;
      if (rivals[first] << (63 - i % 64)) return false;
      u64 own = u64{1} << i % 64, carry = own;  // where the path could have climbed on, it has rivals too
      size_t j = first;
      for (; j < end || carry; ++j, own = 0) {
        u64 matches = deletable(level + 64 * j, 64 * j), reached = closure(rivals[j] | carry, matches);
        carry = (reached & matches) >> 63;
        rivals[j] = reached & ~own & w_.has_rank(level + 64 * j, ranks_[p]);
      }
      work += 2 * (j - first);
      for (end = j; end > first && !rivals[end - 1];) --end;
    }
  }
  return end == first;  // on the last level, the path climbs to the top
}

}  // namespace scatfact
