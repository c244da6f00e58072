#include "complement/band.hpp"

namespace scatfact {

size_t embedded_prefix(Word w, Word u) {
  size_t i = 0;
  for (size_t p = 0; p < w.size() && i < u.size(); ++p) i += w[p] == u[i];
  return i;
}

Band::Band(Word w, Word u) : w(w), u(u) {
  constexpr size_t kMostLetters = (size_t{1} << 31) - 1;
  if (w.size() > kMostLetters) throw LimitReached{"letters", double(kMostLetters)};
  lowest_.resize(levels() + 1);
  highest_.resize(levels() + 1);
  // The leftmost embedding is the furthest that u can be, and the rightmost is the least far.
  for (size_t k = 0, i = 0; k <= levels(); highest_[k++] = u32(i))
    while (matches(k, i)) ++i;
  for (size_t k = levels() + 1, i = u.size(); k--; lowest_[k] = u32(i))
    while (i && matches(k, i - 1)) --i;
}

size_t Band::cells() const {
  size_t count = 0;
  for (size_t k = 0; k <= levels(); ++k) count += highest(k) - lowest(k) + 1;
  return count;
}

}  // namespace scatfact
