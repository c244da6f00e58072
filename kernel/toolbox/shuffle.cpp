#include "toolbox/shuffle.hpp"

#include "automaton/windows.hpp"

namespace scatfact {
namespace {

// After k letters, a pair's state is the set of i such that they are a shuffle of u[:i] and v[:k-i]. It is
// stored as a header, with its least member and its number of machine words, and then its bits.
size_t least_of(const u64* set) { return *set >> 32; }
size_t words_of(const u64* set) { return u32(*set); }

class Pair {
 public:
  Pair(Word u, Word v, Word alphabet)
      : u_(u), v_(v), u_planes_(u, alphabet), v_planes_(mirrored(v, alphabet), alphabet) {}

  // The letters that can come next from member i, or kNone.
  u32 next_of_u(size_t i) const { return i < u_.size() ? u_[i] : kNone; }
  u32 next_of_v(size_t level, size_t i) const { return level - i < v_.size() ? v_[level - i] : kNone; }

  // Bit j tells whether u has a letter of this rank at i + j; likewise for the mirror of v.
  u64 in_u(size_t i, u32 rank) const {
    return u_planes_.has_rank(i, rank) & ~(u_.size() - i < 64 ? u64{1} << (u_.size() - i) : 0);
  }
  u64 in_mirror(size_t place, u32 rank) const { return v_planes_.has_rank(place, rank) & ~u64{place == 0}; }
  size_t place_in_mirror(size_t level, size_t i) const { return v_.size() + i - level; }

  // Calls visit(rank) for the letters that may come next, in order.
  template <class Visit>
  void each_letter(size_t level, const u64* set, Word alphabet, Buffer<u32>& letters, Visit visit) const {
    if (alphabet.size() <= kFewLetters) {
      for (u32 rank = 0; rank < alphabet.size(); ++rank) visit(rank);
      return;
    }
    letters.clear();
    for (size_t j = 0; j < words_of(set); ++j)
      for (u64 bits = set[j + 1]; bits; bits &= bits - 1) {
        size_t i = least_of(set) + 64 * j + lowest_bit(bits);
        for (u32 letter : {next_of_u(i), next_of_v(level, i)})
          if (letter != kNone) letters.push_back(letter);
      }
    if (letters.size() > 64) spend(8 * letters.size());
    std::sort(letters.begin(), letters.end());
    for (u32 letter : Word(letters.data(), std::unique(letters.begin(), letters.end()) - letters.begin()))
      visit(rank_in(alphabet, letter));
  }

  // Writes the set after one more letter and returns its end, or null if it is empty. Uses three words more
  // than the set has.
  u64* step(size_t level, const u64* set, u32 rank, u64* next) const {
    size_t offset = least_of(set), words = words_of(set);
    u64 *bits = next + 1, carry = 0, any = 0;
    for (size_t j = 0, i = offset; j < words; ++j, i += 64) {
      u64 by_u = set[j + 1] & in_u(i, rank), by_v = set[j + 1] & in_mirror(place_in_mirror(level, i), rank);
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

// The shuffles of a single pair.
class ShuffleRule final : public WindowRule<ShuffleRule> {
 public:
  static constexpr u64 kNarrow = u64{1} << 31;  // a letter of u moves the window's highest member up

  ShuffleRule(Word u, Word v, Buffer<u32> alphabet)
      : WindowRule(std::move(alphabet)),
        pair_(u, v, alphabet_),
        row_(std::max(u.size(), v.size()) / 64 + 3),
        masks_(has_few_letters() ? 2 * kFewLetters * row_ : 0, 0) {
    expected_arcs = 3 * (u.size() + 1) * (v.size() + 1);
    for (u32 rank = 0; has_few_letters() && rank < alphabet_.size(); ++rank) {
      for (size_t j = 0; j <= u.size() / 64; ++j) masks_[2 * rank * row_ + j] = pair_.in_u(64 * j, rank);
      for (size_t j = 0; j <= v.size() / 64; ++j)
        masks_[(2 * rank + 1) * row_ + j] = pair_.in_mirror(64 * j, rank);
    }
    start_at(state_of(0, 1));
  }

  void begin_level(size_t) {}

  auto least_letter_first(size_t level) {
    return [&pair = pair_, level](State state, Parts& parts) SCATFACT_INLINE {
      u32 offset = offset_of(state);
      if (window_of(state) == 1) {  // nearly always
        u32 a = pair.next_of_u(offset), b = pair.next_of_v(level, offset);
        parts.add(std::min(a, b), state_of(offset, (a <= b) << 1 | (b <= a)));
        parts.add_unless_empty(std::max(a, b),
                               state_of(offset, (b < a && a != kNone) << 1 | (a < b && b != kNone)));
        return;
      }
      for (u32 from = 0;;) {
        u32 least = kNone, part = 0;
        auto offer = [&](u32 letter, u32 member) {
          u32 untried = letter < from ? kNone : letter;
          part = (untried < least ? 0 : part) | (untried <= least ? member : 0);
          least = std::min(least, untried);
        };
        for (u32 bits = window_of(state); bits; bits &= bits - 1) {
          offer(pair.next_of_u(offset + lowest_bit(bits)), 2u << lowest_bit(bits));
          offer(pair.next_of_v(level, offset + lowest_bit(bits)), 1u << lowest_bit(bits));
        }
        if (least == kNone) return;
        parts.add(least, state_of(offset, part));
        from = least + 1;
      }
    };
  }

  template <class Use>
  void with_splitter(size_t level, Use use) {
    if (!has_few_letters()) return use(least_letter_first(level));
    auto part_of = [masks = masks_.data(), row = row_, shift = pair_.place_in_mirror(level, 0)](
                       State state, size_t rank) SCATFACT_INLINE {
      u32 by_u = u32(state & few_bits_at(masks + 2 * rank * row, offset_of(state)));
      u32 by_v = u32(state & few_bits_at(masks + (2 * rank + 1) * row, offset_of(state) + shift));
      return state_of(offset_of(state), by_u << 1 | by_v);
    };
    with_each_letter(part_of, use);
  }

  template <class Add>
  void split_wide(size_t level, Key key, Add add) {
    next_.resize(key.size() + 3);
    pair_.each_letter(level, key.data(), alphabet_, letters_, [&](u32 rank) {
      const u64 *set = next_.data(), *end = pair_.step(level, key.data(), rank, next_.data());
      if (!end) return;
      bool is_narrow = words_of(set) == 1 && set[1] < kNarrow;
      add(alphabet_[rank],
          is_narrow ? state_of(least_of(set), u32(set[1])) : wide_state(Key(set, end - set)));
    });
  }

  auto finisher() {
    return [](const Lanes&, Lanes&) {};
  }

  State widen(State part) {
    int skip = lowest_bit(part);  // the window may fit once it starts at its least member
    if (skip) return state_of(offset_of(part) + skip, window_of(part) >> skip);
    u64 set[] = {state_of(offset_of(part), 1), window_of(part)};
    return wide_state(Key(set, 2));
  }

 private:
  Pair pair_;
  size_t row_;
  Buffer<u64> masks_, next_;  // for each rank, a row of in_u and a row of in_mirror
  Buffer<u32> letters_;
};

}  // namespace

Automaton common_shuffles(const std::vector<std::pair<Word, Word>>& words) {
  size_t length = words[0].first.size() + words[0].second.size();
  Buffer<u32> letters(!length, 0);
  for (auto [u, v] : words) {
    letters.append(alphabet_of(u));
    letters.append(alphabet_of(v));
  }
  Buffer<u32> alphabet = alphabet_of(letters);
  if (words.size() == 1) {
    ShuffleRule rule(words[0].first, words[0].second, std::move(alphabet));
    return build(rule, length);
  }
  Vector<Pair> pairs;
  Buffer<u64> start, next;
  for (auto [u, v] : words) {
    pairs.emplace_back(u, v, alphabet);
    std::fill_n(start.extend(2), 2, 1);
  }
  return build_from_steps(start, length, [&](size_t level, Key state, Emit& emit) {
    next.resize(state.size() + pairs.size() + 2);
    pairs[0].each_letter(level, state.data(), alphabet, letters, [&](u32 rank) {
      const u64* set = state.data();
      u64* end = next.data();
      for (const Pair& pair : pairs) {
        if (!(end = pair.step(level, set, rank, end))) return;
        set += 1 + words_of(set);
      }
      emit(alphabet[rank], Key(next.data(), end - next.data()));
    });
  });
}

}  // namespace scatfact
