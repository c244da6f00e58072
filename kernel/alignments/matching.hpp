// Following the letters of two words for as long as they match, eight bytes at a time.
#pragma once

#include "alignments/rules.hpp"
#include "runtime/bits.hpp"

namespace scatfact {

constexpr size_t kPadding = 8;  // so many bytes must be readable after each word
constexpr size_t kTooFar = ~size_t{0};
constexpr size_t kMostAlignedLetters = (size_t{1} << 28) - 1;

inline void check_lengths(size_t n, size_t m, size_t most = kMostAlignedLetters) {
  if (std::max(n, m) > most) throw LimitReached{"letters", double(most)};
}

inline bool is_wide(Word word) {
  u32 all = 0;
  for (u32 letter : word) all |= letter;
  return all > 255;
}

// The first place from a on where w differs from the read k places earlier, but at most `end`.
template <class Letter, class Wild>
inline int slide_down(Span<Letter> w, Span<Letter> read, int k, int a, int end, Wild wildcards) {
  constexpr int kAtOnce = sizeof(u64) / sizeof(Letter);
  for (size_t steps = 1; __builtin_expect(a < end, 1); ++steps) {
    u64 ours, theirs;
    std::memcpy(&ours, w.data() + a, sizeof ours);
    std::memcpy(&theirs, read.data() + (a - k), sizeof theirs);
    if (__builtin_expect(ours != theirs, 1)) {
      a += int(unsigned(lowest_bit(ours ^ theirs)) / (8 * sizeof(Letter)));
      if (__builtin_expect(wildcards.empty(), 1) || !wildcards.stands_for(w[a], read[a - k]))
        return std::min(a, end);
      ++a;
    } else {
      a += kAtOnce;
    }
    if (steps % 64 == 0) spend(64);
  }
  return end;
}

template <class Letter>
bool embeds(Span<Letter> w, Span<Letter> read) {
  const int m = int(read.size()), spare = int(w.size()) - m;
  for (int skipped = 0, a = 0; skipped <= spare;) {
    if ((a = slide_down(w, read, skipped, a, m + skipped, NoWildcards())) == m + skipped) return true;
    const int j = a - skipped;
    a = int(std::find(&w[a] + 1, &w[j + spare] + 1, read[j]) - w.data());
    skipped = a++ - j;
  }
  return false;
}

}  // namespace scatfact
