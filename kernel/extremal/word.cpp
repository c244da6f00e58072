#include "word.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace extremal {
namespace {

using Bits = std::uint64_t;
using LetterCounts = std::array<int, kMostLetters>;

unsigned letter_set(std::string_view w) {
  unsigned set = 0;
  for (char letter : w) set |= 1u << letter_index(letter);
  return set;
}

// A half is added so that rounding can never bring it below the true value, for any size within reach.
double multinomial(const LetterCounts& counts) {
  static const auto factorial = [] {
    std::array<double, kLongest + 1> table{1};
    for (int n = 1; n <= kLongest; ++n) table[n] = table[n - 1] * n;
    return table;
  }();
  int length = 0;
  double repeats = 1;
  for (int count : counts) {
    if (count < 0) return 0;
    length += count;
    repeats *= factorial[count];
  }
  return factorial[length] / repeats + 0.5;
}

}  // namespace

Word renamed(Word w) {
  std::array<char, kMostLetters> names{};
  int used = 0;
  for (char& letter : w) {
    char& name = names[letter_index(letter)];
    if (!name) name = letter_at(used++);
    letter = name;
  }
  return w;
}

bool is_least_of_class(const Word& w) { return w <= renamed(Word(w.rbegin(), w.rend())) && w == renamed(w); }

int distinct_letters(std::string_view w) { return __builtin_popcount(letter_set(w)); }

int arches(std::string_view w) {
  const unsigned all = letter_set(w);
  unsigned seen = 0;
  int count = 0;
  for (char letter : w) {
    seen |= 1u << letter_index(letter);
    if (seen == all) seen = 0, ++count;
  }
  return count;
}

double arrangements(std::string_view w, std::string_view u) {
  LetterCounts counts{};
  for (char letter : w) ++counts[letter_index(letter)];
  for (char letter : u) --counts[letter_index(letter)];
  return multinomial(counts);
}

double most_arrangements(int length, int letters) {
  LetterCounts counts{};
  for (int i = 0; i < length; ++i) ++counts[i % letters];
  return multinomial(counts);
}

// Counts the paths of the subset automaton. After j letters of a complement, bit i of a state says that
// w[:i+j] is a shuffle of them and u[:i].
Count complement_size(std::string_view w, std::string_view u) {
  if (u.size() > w.size()) return 0;
  std::array<Bits, kMostLetters> in_w{}, in_u{};
  for (std::size_t p = 0; p < w.size(); ++p) in_w[letter_index(w[p])] |= Bits{1} << p;
  for (std::size_t i = 0; i < u.size(); ++i) in_u[letter_index(u[i])] |= Bits{1} << i;
  const int letters = 32 - __builtin_clz(letter_set(w) | 1);
  const int length = static_cast<int>(w.size() - u.size());

  // viable[j] has the i for which u[i:] embeds in w[i+j:].
  std::array<Bits, kLongest + 1> viable;
  std::array<Bits, kLongest + 1> matches{};  // bit i: w[i+j] == u[i]
  int least = static_cast<int>(u.size());
  for (int j = length; j >= 0; --j) {
    for (int c = 0; c < letters; ++c) matches[j] |= (in_w[c] >> j) & in_u[c];
    while (least > 0 && (matches[j] >> (least - 1) & 1)) --least;
    viable[j] = ~Bits{0} << least;
  }
  if (least > 0) return 0;
  const auto advanced = [&](Bits state, int j) {
    return (state | (((state & matches[j]) + matches[j]) ^ matches[j])) & viable[j];
  };

  struct State {
    Bits bits;
    Count paths;
  };
  std::vector<State> kept[2];  // not thread_local: MinGW frees those before it runs their destructors
  for (auto& states : kept) states.reserve(32);
  std::vector<State>*level = &kept[0], *next = &kept[1];
  level->assign(1, {advanced(1, 0), 1});
  for (int j = 0; j < length; ++j, std::swap(level, next)) {
    next->clear();
    for (const State& state : *level) {
      for (int c = 0; c < letters; ++c) {
        const Bits bits = advanced(state.bits & (in_w[c] >> j), j + 1);
        if (!bits) continue;
        auto same = std::find_if(next->begin(), next->end(), [&](const State& s) { return s.bits == bits; });
        if (same == next->end()) {
          next->push_back({bits, state.paths});
        } else {
          same->paths += state.paths;
        }
      }
    }
  }
  Count size = 0;
  for (const State& state : *level) size += state.paths;
  return size;
}

}  // namespace extremal
