// A state says for each word how many of its letters are left after a leftmost embedding. Most such states
// are dead ends, and what each two words have in common shows that early.
#include "sets/common_sequences.hpp"

#include "automaton/driver.hpp"
#include "logs/differences.hpp"
#include "toolbox/suffixes.hpp"

namespace scatfact {
namespace {

// The length of a longest common subsequence of any suffix of one word and any suffix of another. A row of
// the table is stored as its differences, which one addition takes to the next row.
class Pair {
 public:
  Pair(size_t first, size_t second, Word a, Word b, Word alphabet)
      : first(first), second(second), row_(b.size() / 64 + 1), blocks_(row_ * (a.size() + 1)) {
    Buffer<u32> mirror(b.size());
    std::reverse_copy(b.begin(), b.end(), mirror.begin());
    Planes planes(mirror, alphabet);
    std::fill_n(blocks_.begin(), row_, Block{0, 0});
    for (size_t i = 1; i <= a.size(); ++i, spend(4 * row_)) {
      u32 rank = rank_in(alphabet, a[a.size() - i]);
      for (u64 j = 0, carry = 0, before = 0; j < row_; ++j) {
        u64 flat = ~blocks_[(i - 1) * row_ + j].rises, matches = planes.has_rank(64 * j, rank), sum;
        bool overflows = __builtin_add_overflow(flat, flat & matches, &sum);
        carry = __builtin_add_overflow(sum, carry, &sum) || overflows;
        u64 rises = ~(sum | (flat & ~matches));
        blocks_[i * row_ + j] = {rises, before};
        before += __builtin_popcountll(rises);
      }
    }
  }

  static bool has_room(Word a, Word b) {
    size_t bytes = (b.size() / 64 + 1) * (a.size() + 1) * sizeof(Block);
    return bytes < (1 << 16) || current_budget()->account->has_room(4 * bytes);
  }

  // For suffixes of these lengths.
  u64 common(u64 of_first, u64 of_second) const {
    Block block = blocks_[of_first * row_ + of_second / 64];
    return block.before + __builtin_popcountll(block.rises & ((u64{1} << of_second % 64) - 1));
  }

  size_t first, second;

 private:
  struct Block {
    u64 rises, before;
  };
  size_t row_;
  Buffer<Block> blocks_;
};

// Each word with the few that follow it. Pairs only save work, so those that find no room are left out.
Vector<Pair> pairs_of(const std::vector<Word>& words, Word alphabet) {
  constexpr size_t kNeighbours = 8, kMostPairs = 512;
  Vector<Pair> pairs;
  for (size_t gap = 1; gap <= kNeighbours; ++gap)
    for (size_t a = 0, b = gap; b < words.size() && pairs.size() < kMostPairs; ++a, ++b)
      if (Pair::has_room(words[a], words[b])) pairs.emplace_back(a, b, words[a], words[b], alphabet);
  return pairs;
}

Buffer<u64> lengths_of(const std::vector<Word>& words) {
  Buffer<u64> lengths;
  for (Word word : words) lengths.push_back(word.size());
  return lengths;
}

// Whether `room` letters may be enough for what is left of all words. A rest that embeds in another is
// dropped, as it asks for nothing more.
SCATFACT_HOT bool may_fit(const Vector<Pair>& pairs, u64* left, size_t room) {
  for (const Pair& pair : pairs) {
    u64 &a = left[pair.first], &b = left[pair.second], common = pair.common(a, b);
    if (a + b - common > room) return false;
    if (common == b)
      b = 0;
    else if (common == a)
      a = 0;
  }
  return true;
}

constexpr u64 kAmple = ~u64{0};  // a word that no longer rules anything out

// Whether the rests may have `wanted` letters in common. A rest in which another embeds becomes ample.
SCATFACT_HOT bool may_share(const Vector<Pair>& pairs, u64* left, size_t wanted) {
  for (const Pair& pair : pairs) {
    u64 &a = left[pair.first], &b = left[pair.second];
    if (a == kAmple || b == kAmple) continue;
    u64 common = pair.common(a, b);
    if (common < wanted) return false;
    if (common == a)
      b = kAmple;
    else if (common == b)
      a = kAmple;
  }
  return true;
}

}  // namespace

Automaton common_supersequences(const std::vector<Word>& words, std::optional<size_t> length, Word alphabet) {
  Buffer<u64> start = lengths_of(words), next(words.size());
  Vector<Pair> pairs = pairs_of(words, alphabet);
  Buffer<u32> wanted(words.size()), awaited;
  auto of_length = [&](size_t total) {
    return build_from_steps(start, total, [&](size_t level, Key left, Emit& emit) {
      size_t room = total - level - 1;
      awaited.clear();
      for (size_t j = 0; j < words.size(); ++j) {
        wanted[j] = left[j] ? words[j][words[j].size() - left[j]] : kNone;
        if (left[j] && !length) awaited.push_back(wanted[j]);
      }
      std::sort(awaited.begin(), awaited.end());
      awaited.resize(std::unique(awaited.begin(), awaited.end()) - awaited.begin());
      Word letters = length ? alphabet : Word(awaited);  // each letter of a shortest word serves some word
      for (u32 letter : letters) {
        u64 longest = 0;
        for (size_t j = 0; j < words.size(); ++j)
          longest = std::max(longest, next[j] = left[j] - (wanted[j] == letter));
        if (longest <= room && may_fit(pairs, next.data(), room)) emit(letter, next);
      }
      spend(letters.size() * (words.size() + pairs.size()));
    });
  };
  size_t least = *std::max_element(start.begin(), start.end());
  for (const Pair& pair : pairs) {
    u64 a = start[pair.first], b = start[pair.second];
    least = std::max<size_t>(least, a + b - pair.common(a, b));
  }
  if (length) return *length < least ? Automaton() : of_length(*length);
  for (;; ++least)
    if (Automaton found = of_length(least); !found.empty()) return found;
}

Automaton common_factors(const std::vector<Word>& words, std::optional<size_t> length, Word alphabet) {
  if (words.size() == 2 && !length) {  // their differences are tried for as long as their table would take
    size_t steps = (1 << 12) + words[0].size() * (words[1].size() / 128 + alphabet.size());
    Differences differences(words[0], words[1], Pair::has_room(words[0], words[1]) ? steps : ~size_t{0});
    if (differences.longest) return differences.longest_common_factors(alphabet);
  }
  Buffer<u64> start = lengths_of(words), next(words.size());
  Vector<Pair> pairs = pairs_of(words, alphabet);
  Vector<Suffixes> suffixes;
  for (Word word : words) suffixes.emplace_back(word, alphabet);
  Buffer<const u32*> places(words.size());
  auto of_length = [&](size_t total) {
    return build_from_steps(start, total, [&](size_t level, Key left, Emit& emit) {
      size_t wanted = total - level - 1;
      for (size_t j = 0; j < words.size(); ++j)
        places[j] = left[j] == kAmple ? nullptr : suffixes[j].next_from(words[j].size() - left[j]);
      auto advance = [&](size_t j, u32 rank) {
        next[j] = kAmple;
        if (!places[j]) return true;
        size_t end = places[j][rank] + size_t{1};
        if (end + wanted > words[j].size()) return false;
        if (end >= suffixes[j].universal_end(wanted)) next[j] = words[j].size() - end;
        return true;
      };
      for (u32 rank = 0; rank < alphabet.size(); ++rank) {
        size_t j = 0;
        while (j < words.size() && advance(j, rank)) ++j;
        if (j == words.size() && may_share(pairs, next.data(), wanted)) emit(alphabet[rank], next);
      }
      spend(alphabet.size() * words.size() + pairs.size());
    });
  };
  size_t most = *std::min_element(start.begin(), start.end());
  for (const Pair& pair : pairs)
    most = std::min<size_t>(most, pair.common(start[pair.first], start[pair.second]));
  if (length) return *length > most ? Automaton() : of_length(*length);
  for (;; --most)
    if (Automaton found = of_length(most); !found.empty()) return found;
}

}  // namespace scatfact
