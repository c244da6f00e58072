#include "shuffle.hpp"

#include "driver.hpp"

namespace scatfact {
namespace {

// After k letters, a pair's state is the set of i such that they are a shuffle of u[:i] and v[:k-i]. It is
// stored as a header, with its least member and its number of machine words, and then its bits.
size_t offset_of(const u64* set) { return *set >> 32; }
size_t words_of(const u64* set) { return u32(*set); }

class Pair {
 public:
  Pair(Word u, Word v, Word alphabet)
      : u_(u), v_(v), u_planes_(u, alphabet), v_planes_(mirrored(v, alphabet), alphabet) {}

  // Calls visit(letter) for each letter that can come next, perhaps more than once.
  template <class Visit>
  void each_letter(size_t level, const u64* set, Visit visit) const {
    for (size_t j = 0; j < words_of(set); ++j)
      for (u64 bits = set[j + 1]; bits; bits &= bits - 1) {
        size_t i = offset_of(set) + 64 * j + lowest_bit(bits);
        if (i < u_.size()) visit(u_[i]);
        if (level - i < v_.size()) visit(v_[level - i]);
      }
  }

  // Writes the set after one more letter and returns its end, or null if it is empty. Uses three words more
  // than the set has.
  u64* step(size_t level, const u64* set, u32 rank, u64* next) const {
    size_t offset = offset_of(set), words = words_of(set);
    u64 *bits = next + 1, carry = 0, any = 0;
    for (size_t j = 0, i = offset; j < words; ++j, i += 64) {
      size_t in_v = v_.size() + i - level;  // where v[level - i] is in the mirror
      u64 by_u = set[j + 1] & u_planes_.has_rank(i, rank), by_v = set[j + 1] & v_planes_.has_rank(in_v, rank);
      if (u_.size() - i < 64) by_u &= ~(u64{1} << (u_.size() - i));
      by_v &= ~u64{in_v == 0};
      any |= bits[j] = by_u << 1 | carry | by_v;
      carry = by_u >> 63;
    }
    if (!(any | carry)) return nullptr;
    bits[words] = carry;
    bits[words + 1] = 0;
    size_t first = 0;
    while (!bits[first]) ++first;
    size_t skip = 64 * first + lowest_bit(bits[first]);
    words -= first;
    for (size_t j = 0; j <= words; ++j) bits[j] = bits_at(bits, skip + 64 * j);
    while (!bits[words]) --words;
    *next = (offset + skip) << 32 | (words + 1);
    return bits + words + 1;
  }

 private:
  // v backwards after one filler letter, so that v[k - i] moves up with i.
  static Buffer<u32> mirrored(Word v, Word alphabet) {
    Buffer<u32> mirror(v.size() + 1, alphabet[0]);
    std::reverse_copy(v.begin(), v.end(), mirror.begin() + 1);
    return mirror;
  }

  Word u_, v_;
  Planes u_planes_, v_planes_;
};

}  // namespace

Automaton common_shuffles(const std::vector<std::pair<Word, Word>>& words) {
  constexpr size_t kFewLetters = 4;
  size_t length = words[0].first.size() + words[0].second.size();
  Buffer<u32> letters(!length, 0);
  for (auto [u, v] : words) {
    letters.append(alphabet_of(u));
    letters.append(alphabet_of(v));
  }
  Buffer<u32> alphabet = alphabet_of(letters);
  Vector<Pair> pairs;
  Buffer<u64> start, next;
  for (auto [u, v] : words) {
    pairs.emplace_back(u, v, alphabet);
    std::fill_n(start.extend(2), 2, 1);
  }
  return build_from_steps(start, length, [&](size_t level, Key state, Emit& emit) {
    next.resize(state.size() + pairs.size() + 2);
    auto follow = [&](u32 rank) {
      const u64* set = state.data();
      u64* end = next.data();
      for (const Pair& pair : pairs) {
        if (!(end = pair.step(level, set, rank, end))) return;
        set += 1 + words_of(set);
      }
      emit(alphabet[rank], Key(next.data(), end - next.data()));
    };
    if (alphabet.size() <= kFewLetters) {
      for (u32 rank = 0; rank < alphabet.size(); ++rank) follow(rank);
      return;
    }
    letters.clear();
    pairs[0].each_letter(level, state.data(), [&](u32 letter) { letters.push_back(letter); });
    if (letters.size() > 64) spend(8 * letters.size());
    std::sort(letters.begin(), letters.end());
    for (u32 letter : Word(letters.data(), std::unique(letters.begin(), letters.end()) - letters.begin()))
      follow(u32(std::lower_bound(alphabet.begin(), alphabet.end(), letter) - alphabet.begin()));
  });
}

}  // namespace scatfact
