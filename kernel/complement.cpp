#include "complement.hpp"

#include "band.hpp"
#include "driver.hpp"

namespace scatfact {
namespace {

// After k kept letters, a state is the set of i such that w[:k+i] is a shuffle of u[:i] and those letters.
// A narrow set is its least member above a 32-bit window. A wide set is interned, as the index of its first
// machine word and then its words, and stands here as that number above an empty window.
using State = u64;
constexpr State kNoState = ~State{0};

State state_of(u64 offset, u32 window) { return offset << 32 | window; }
u32 offset_of(State state) { return u32(state >> 32); }
u32 window_of(State state) { return u32(state); }

// Lets u advance: each member runs up through the matches, as a carry does, and one step beyond.
u64 closure(u64 members, u64 matches) { return members | (((members & matches) + matches) ^ matches); }

class ComplementRule final : public Rule {
 public:
  ComplementRule(Word w, Word u)
      : band_(w, u),
        alphabet_(alphabet_of(w)),
        w_(w, alphabet_),
        u_(u, alphabet_),
        row_(u.size() / 64 + 3),
        masks_(row_ * (has_few_letters() ? 1 + kFewLetters : 2 + w_.count()), 0),
        key_(row_ + 1) {
    expected_arcs = band_.cells() * 7 / 4;
    find_matches(0);
    states_.push_back(close_narrow(state_of(0, 1)));
    std::swap(wide_, next_wide_);
  }

  // Two passes, each nearly free of branches: split every state by letter, then close and intern the parts.
  u32 expand(size_t level, Buffer<Arc>& arcs) override {
    size_t first_arc = arcs.size();
    find_matches(level + 1);
    find_letters(level);
    if (next_wide_->size()) next_wide_->clear();
    parts_.clear();
    in_pieces(states_.size(), [&](size_t begin, size_t end) {
      while (begin < end)
        begin =
            window_of(states_[begin]) ? split_narrow(level, begin, end, arcs) : split_wide(begin, end, arcs);
    });
    Slots::View table = slots_.reset(parts_.size());
    states_.resize(parts_.size() + 1);
    u32 width = 0;
    in_pieces(parts_.size(), [&](size_t begin, size_t end) {
      while ((begin = intern_parts(begin, end, table, width, &arcs[first_arc])) < end)
        parts_[begin] = close_narrow(parts_[begin]);
    });
    states_.resize(width);
    std::swap(wide_, next_wide_);
    return width;
  }

 private:
  static constexpr size_t kFewLetters = 4;
  bool has_few_letters() const { return alphabet_.size() <= kFewLetters; }

  // Rows of one bit for each i, valid within the band. `matches` tells whether w[k+i] == u[i] on the level
  // being reached, and `live` whether the rest of u embeds there. With few letters, `keeps(rank)` tells
  // whether i is live and w[k+i] has that rank; with more, `plane(b)` is bit b of that rank.
  u64* matches() { return masks_.data(); }
  u64* keeps(size_t rank) { return &masks_[row_ * (1 + rank)]; }
  u64* live() { return &masks_[row_]; }
  u64* plane(size_t bit) { return &masks_[row_ * (2 + bit)]; }

  void find_matches(size_t level) {
    size_t highest = band_.highest(level), first = band_.lowest(level) / 64;
    for (size_t j = first; j <= highest / 64; ++j) matches()[j] = w_.equal(level + 64 * j, u_, 64 * j);
    matches()[highest / 64] &= (u64{1} << highest % 64) - 1;
    if (highest / 64 > first) spend(highest / 64 - first);
  }

  void find_letters(size_t level) {
    size_t lowest = band_.lowest(level + 1);
    for (size_t j = band_.lowest(level) / 64; j <= band_.highest(level) / 64; ++j) {
      u64 alive = j < lowest / 64 ? 0 : j > lowest / 64 ? ~u64{0} : ~u64{0} << lowest % 64;
      if (has_few_letters()) {
        for (u32 rank = 0; rank < alphabet_.size(); ++rank)
          keeps(rank)[j] = alive & w_.has_rank(level + 64 * j, rank);
      } else {
        live()[j] = alive;
        for (int bit = 0; bit < w_.count(); ++bit) plane(bit)[j] = bits_at(w_[bit], level + 64 * j);
      }
    }
  }

  // Splits some states, short of the first wide one, and returns the index of the next.
  size_t split_narrow(size_t level, size_t begin, size_t end, Buffer<Arc>& arcs) {
    end = std::min(end, begin + 256);
    size_t room = (end - begin) * std::min<size_t>(alphabet_.size(), 32) + 1, made = 0;
    Arc* out = arcs.extend(room);
    State* parts = parts_.extend(room);
    begin = alphabet_.size() <= 2 ? split_few<2>(begin, end, out, parts, made)
            : has_few_letters()   ? split_few<kFewLetters>(begin, end, out, parts, made)
                                  : split_many(level, begin, end, out, parts, made);
    arcs.resize(arcs.size() - room + made);
    parts_.resize(parts_.size() - room + made);
    return begin;
  }

  // Writes the part of every letter, and steps past it only if it has a member.
  template <size_t kLetters>
  SCATFACT_HOT size_t split_few(size_t begin, size_t end, Arc* arcs, State* parts, size_t& made) {
    const State* states = states_.data();
    const u64* masks = keeps(0);
    u32 labels[kLetters] = {};
    for (size_t rank = 0; rank < alphabet_.size(); ++rank) labels[rank] = alphabet_[rank] << 1;
    size_t count = 0, row = row_;
    for (; begin < end && window_of(states[begin]); ++begin) {
      State state = states[begin];
      for (size_t rank = 0; rank < kLetters; ++rank) {
        State part = state & (few_bits_at(masks + rank * row, offset_of(state)) | state_of(kNone, 0));
        arcs[count].label = labels[rank];
        parts[count] = part;
        count += window_of(part) != 0;
      }
      arcs[count - 1].flag_last();
    }
    made = count;
    return begin;
  }

  // Visits only the letters in the window, finding the least plane by plane.
  SCATFACT_HOT size_t split_many(size_t level, size_t begin, size_t end, Arc* arcs, State* parts,
                                 size_t& made) {
    const State* states = states_.data();
    const u64* alive = live();
    const u32* letters = &band_.w[level];
    size_t count = 0;
    for (; begin < end && window_of(states[begin]); ++begin) {
      u32 offset = offset_of(states[begin]), window = u32(states[begin] & few_bits_at(alive, offset));
      while (window & (window - 1)) {
        u32 part = window;
        for (int bit = w_.count(); bit--;) {
          u32 lower = part & ~u32(few_bits_at(plane(bit), offset));
          part = lower ? lower : part;
        }
        if (part == window) break;
        window ^= part;
        arcs[count].label = letters[offset + lowest_bit(part)] << 1;
        parts[count++] = state_of(offset, part);
      }
      arcs[count].label = letters[offset + lowest_bit(window)] << 1 | 1;
      parts[count++] = state_of(offset, window);
    }
    made = count;
    return begin;
  }

  // Closes and numbers parts up to the first that outgrows its window, and returns its index.
  SCATFACT_HOT size_t intern_parts(size_t begin, size_t end, Slots::View table, u32& width, Arc* arcs) {
    const State* parts = parts_.data();
    const u64* matching = matches();
    State* states = states_.data();
    u32 count = width;
    for (; begin < end; ++begin) {
      State state = parts[begin];
      if (__builtin_expect(window_of(state) != 0, 1)) {
        int skip = lowest_bit(state);
        u32 offset = offset_of(state) + skip;
        u64 window = closure(window_of(state) >> skip, few_bits_at(matching, offset));
        if (window >> 32) break;
        state = u64{offset} << 32 | window;
      }
      states[count] = state;
      u32 target = table.find(state * kGoldenRatio, count, [&](u32 other) { return states[other] == state; });
      arcs[begin].target = target;
      count += target == count;
    }
    width = count;
    return begin;
  }

  // Splits and closes states, short of the first narrow one, and returns its index.
  SCATFACT_HOT size_t split_wide(size_t begin, size_t end, Buffer<Arc>& arcs) {
    size_t work = 0;
    for (; begin < end && !window_of(states_[begin]); ++begin) {
      Key key = (*wide_)[offset_of(states_[begin])];
      size_t first = key[0], words = key.size() - 1;
      auto add = [&](u32 rank, const u64* members, const u64* mask) __attribute__((always_inline)) {
        State part = close(first, words, members, mask);
        if (part == kNoState) return;
        arcs.push_back(Arc::to(0, alphabet_[rank]));
        parts_.push_back(part);
        if ((work += words) > 4096) spend(std::exchange(work, 0));
      };
      if (has_few_letters()) {
        for (u32 rank = 0; rank < alphabet_.size(); ++rank) add(rank, &key[1], keeps(rank) + first);
      } else {
        rest_.resize(words);
        for (size_t j = 0; j < words; ++j) rest_[j] = key[j + 1] & live()[first + j];
        for (u32 rank; (rank = take_least_letter(first)) != kNone;) add(rank, part_.data(), part_.data());
      }
      arcs.back().flag_last();
    }
    return begin;
  }

  // Moves the members with the least letter from `rest_` to `part_`, and returns its rank or kNone.
  u32 take_least_letter(size_t first) {
    part_.clear();
    part_.append(rest_);
    u32 rank = 0;
    for (int bit = w_.count(); bit--;) {
      const u64* ones = plane(bit) + first;
      u64 lower = 0;
      for (size_t j = 0; j < part_.size(); ++j) lower |= part_[j] & ~ones[j];
      for (size_t j = 0; lower && j < part_.size(); ++j) part_[j] &= ~ones[j];
      rank = 2 * rank + !lower;
    }
    u64 any = 0;
    for (size_t j = 0; j < part_.size(); ++j) {
      any |= part_[j];
      rest_[j] ^= part_[j];
    }
    return any ? rank : kNone;
  }

  State close_narrow(State state) {
    u64 window = window_of(state), shift = offset_of(state) % 64;
    u64 members[] = {window << shift, window >> 1 >> (63 - shift)};
    return close(offset_of(state) / 64, 2, members, members);
  }

  // The closure of the members within the mask, which both start at machine word `first`.
  __attribute__((always_inline)) State close(size_t first, size_t words, const u64* members,
                                             const u64* mask) {
    const u64* matching = matches() + first;
    u64 *bits = &key_[1], carry = 0;
    size_t end = 0;
    for (; end < words || carry; ++end) {
      bits[end] = closure((end < words ? members[end] & mask[end] : 0) | carry, matching[end]);
      carry = (bits[end] & matching[end]) >> 63;
    }
    while (end && !bits[end - 1]) --end;
    if (!end) return kNoState;
    for (; !*bits; ++bits, ++first) --end;
    int skip = lowest_bit(bits[0]);
    if (64 * (end - 1) + highest_bit(bits[end - 1]) - skip < 32) {
      bits[end] = 0;
      return state_of(64 * first + skip, u32(bits_at(bits, skip)));
    }
    bits[-1] = first;
    return state_of(next_wide_->intern(Key(bits - 1, end + 1)), 0);
  }

  Band band_;
  Buffer<u32> alphabet_;
  Planes w_, u_;
  size_t row_;
  Buffer<u64> masks_, key_, rest_, part_;
  Buffer<State> states_, parts_;
  Slots slots_;
  Interner interners_[2], *wide_ = &interners_[0], *next_wide_ = &interners_[1];
};

}  // namespace

Automaton complement(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return {};
  ComplementRule rule(w, u);
  return build(rule, w.size() - u.size());
}

Natural complement_size(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return {};
  ComplementRule rule(w, u);
  return count_words(rule, w.size() - u.size());
}

// Every cell of the band lies on an embedding, so there is one complement exactly when, level by level, all
// steps within the band keep the same letter.
bool has_unique_complement(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return false;
  Band band(w, u);
  size_t run_end = 0;
  for (size_t k = 0; k < band.levels(); ++k) {
    size_t first = k + band.lowest(k + 1);
    for (run_end = std::max(run_end, first + 1); run_end < w.size() && w[run_end] == w[run_end - 1];)
      ++run_end;
    if (k + band.highest(k) >= run_end) return false;
  }
  return true;
}

}  // namespace scatfact
