#include "toolbox/factors.hpp"

#include "automaton/driver.hpp"
#include "toolbox/suffixes.hpp"

namespace scatfact {

// A state is where the leftmost embedding has ended. Suffixes that have every ending count as the last of
// them.
Automaton scattered_factors(Word w, size_t length) {
  if (length > w.size()) return {};
  Buffer<u32> alphabet = alphabet_of(w);
  Suffixes suffixes(w, alphabet);
  return build_from_steps(u64{0}, length, [&](size_t level, Key state, Emit& emit) {
    size_t left = length - level - 1, universal_end = suffixes.universal_end(left);
    suffixes.each_letter(state[0], w.size() - left, [&](u32 rank, size_t position) {
      emit(alphabet[rank], std::max(position + 2, universal_end) - 1);
    });
  });
}

// Entry d of row j is the number of words of length j in w[:j+d]. The last letter of that prefix extends the
// words of length j - 1 before it, but those before its previous occurrence have been extended already.
Natural count_scattered_factors(Word w, size_t length) {
  if (length > w.size()) return {};
  if (w.size() >= kNone) throw LimitReached{"letters", double(kNone - 1)};
  Buffer<u32> alphabet = alphabet_of(w), latest(alphabet.size(), kNone), since_previous(w.size());
  for (size_t p = 0; p < w.size(); ++p, spend(4)) {
    u32 previous = std::exchange(latest[rank_in(alphabet, w[p])], u32(p));
    since_previous[p] = previous == kNone ? kNone : u32(p - previous);
  }
  Vector<Natural> row(w.size() - length + 1, Natural(1)), shorter(row.size());
  for (size_t j = 0; j < length; ++j) {
    row.swap(shorter);
    Natural count;
    for (size_t d = 0; d < row.size(); ++d, spend(count.limbs())) {
      count += shorter[d];
      if (size_t gap = since_previous[j + d]; gap <= d) count -= shorter[d - gap];
      row[d] = count;
    }
  }
  return row.back();
}

// The states of scattered_factors, with one for all whose suffix is too short, and none whose suffix has
// every ending.
Automaton absent_factors(Word w, size_t length, Word alphabet) {
  Suffixes suffixes(w, alphabet);
  if (alphabet.empty() || suffixes.universal_end(length)) return {};
  constexpr u64 kFailed = kNone;
  return build_from_steps(u64{0}, length, [&](size_t level, Key state, Emit& emit) {
    size_t left = length - level - 1, universal_end = suffixes.universal_end(left);
    const u32* next = suffixes.next_from(std::min<size_t>(state[0], w.size()));
    for (u32 rank = 0; rank < alphabet.size(); ++rank) {
      size_t end = next[rank] + size_t{1};
      if (end >= universal_end) emit(alphabet[rank], end + left > w.size() ? kFailed : end);
    }
  });
}

}  // namespace scatfact
