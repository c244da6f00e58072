#include "toolbox/factors.hpp"

#include <tuple>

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

// Words share the work on their common prefixes: each letter of w adds the ways of a prefix to those of the
// prefix that the letter extends it to.
Vector<Natural> count_embeddings_of_each(const Automaton& words, Word w) {
  if (words.empty()) return {};
  struct Step {
    u32 letter, left;  // `left` letters follow it in the words
    size_t from, to;
    bool operator<(const Step& other) const {
      return std::tie(letter, left) < std::tie(other.letter, other.left);
    }
  };
  Buffer<Step> steps;
  Buffer<u32> state_of(1, 0);  // of each prefix, level by level
  size_t prefix = 0;
  for (size_t level = 0; level < words.length; ++level)
    for (size_t end = state_of.size(); prefix < end; ++prefix)
      for (Arc arc : words.arcs_of(level, state_of[prefix])) {
        steps.push_back({arc.letter(), u32(words.length - level - 1), prefix, state_of.size()});
        state_of.push_back(arc.target);
        spend(4);
      }
  sort_with_budget(steps.begin(), steps.end());  // longer prefixes first, so that no letter is used twice
  Vector<Natural> ways(state_of.size());
  ways[0] = Natural(1);
  for (size_t p = 0; p < w.size(); ++p, spend(4)) {
    Step first{w[p], u32(words.length - std::min(words.length, p + 1)), 0, 0};
    for (Step* step = std::lower_bound(steps.begin(), steps.end(), first);
         step != steps.end() && step->letter == w[p] && step->left < w.size() - p; ++step) {
      ways[step->to] += ways[step->from];
      spend(ways[step->to].limbs());
    }
  }
  ways.erase(ways.begin(), ways.begin() + prefix);
  return ways;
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
