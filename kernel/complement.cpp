#include "complement.hpp"

#include "band.hpp"
#include "driver.hpp"

namespace scatfact {
namespace {

// After k kept letters, a state is the set of i such that w[:k+i] is a shuffle of u[:i] and those letters.
// A narrow set is its least member above a 32-bit window. A wide set is interned as its least member and
// its bits, and stands here as that number above an empty window.
using State = u64;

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
        matches_(u.size() / 64 + 3, 0) {
    find_matches(0);
    part_.assign(2, 1);
    states_.push_back(close_wide(0, 1));
    std::swap(wide_, next_wide_);
  }

  // Two passes, each nearly free of branches: split every state by letter, then close and intern the parts.
  u32 expand(size_t level, Buffer<Arc>& arcs) override {
    size_t first_arc = arcs.size();
    find_matches(level + 1);
    next_wide_->clear();
    parts_.clear();
    in_pieces(states_.size(), [&](size_t begin, size_t end) {
      while ((begin = split_narrow(level, begin, end, arcs)) < end) split_wide(level, states_[begin++], arcs);
    });
    Slots::View table = slots_.reset(parts_.size());
    states_.resize(parts_.size() + 1);
    u32 width = 0;
    in_pieces(parts_.size(), [&](size_t begin, size_t end) {
      while ((begin = intern_parts(begin, end, table, width, &arcs[first_arc])) < end) {
        part_.assign(2, window_of(parts_[begin]));
        parts_[begin] = close_wide(offset_of(parts_[begin]), 1);
      }
    });
    states_.resize(width);
    std::swap(wide_, next_wide_);
    return width;
  }

 private:
  void find_matches(size_t level) {
    size_t highest = band_.highest(level), first = band_.lowest(level) / 64;
    for (size_t j = first; j <= highest / 64; ++j) matches_[j] = w_.equal(level + 64 * j, u_, 64 * j);
    matches_[highest / 64] &= (u64{1} << highest % 64) - 1;
    spend(highest / 64 - first);
  }

  // Splits states up to the first wide one, and returns its index.
  size_t split_narrow(size_t level, size_t begin, size_t end, Buffer<Arc>& arcs) {
    size_t fan = std::min<size_t>(size_t{1} << w_.count(), 32);
    while (begin < end && window_of(states_[begin])) {
      size_t stop = std::min(end, begin + 256), room = (stop - begin) * fan + 1, made = 0;
      Arc* out = arcs.extend(room);
      State* parts = parts_.extend(room);
      begin = w_.count() == 1   ? split_few<1>(level, begin, stop, out, parts, made)
              : w_.count() == 2 ? split_few<2>(level, begin, stop, out, parts, made)
                                : split_many(level, begin, stop, out, parts, made);
      arcs.resize(arcs.size() - room + made);
      parts_.resize(parts_.size() - room + made);
    }
    return begin;
  }

  // The members from which the rest of u still embeds after one more kept letter.
  static u32 live_window(State state, u32 lowest) {
    u32 offset = offset_of(state);
    return offset < lowest ? window_of(state) & ~u32{0} << (lowest - offset) : window_of(state);
  }

  // Up to four letters: write the part of each, and step past it only if it has a member.
  template <int kPlanes>
  SCATFACT_HOT size_t split_few(size_t level, size_t begin, size_t end, Arc* arcs, State* parts,
                                size_t& made) const {
    const u64 *low = w_[0], *high = w_[kPlanes - 1];
    const State* states = states_.data();
    u32 lowest = band_.lowest(level + 1), letters[1 << kPlanes] = {};
    std::copy(alphabet_.begin(), alphabet_.end(), letters);
    size_t count = 0;
    for (; begin < end && window_of(states[begin]); ++begin) {
      u32 offset = offset_of(states[begin]), window = live_window(states[begin], lowest);
      u32 odd = u32(few_bits_at(low, level + offset)), upper = u32(few_bits_at(high, level + offset));
      for (u32 rank = 0; rank < 1 << kPlanes; ++rank) {
        u32 part = window & (rank & 1 ? odd : ~odd);
        if (kPlanes == 2) part &= rank & 2 ? upper : ~upper;
        arcs[count].label = letters[rank] << 1;
        parts[count] = state_of(offset, part);
        count += part != 0;
      }
      arcs[count - 1].flag_last();
    }
    made = count;
    return begin;
  }

  // More letters: visit only those in the window, finding the least plane by plane.
  SCATFACT_HOT size_t split_many(size_t level, size_t begin, size_t end, Arc* arcs, State* parts,
                                 size_t& made) const {
    const State* states = states_.data();
    u32 lowest = band_.lowest(level + 1);
    size_t count = 0;
    for (; begin < end && window_of(states[begin]); ++begin) {
      u32 offset = offset_of(states[begin]);
      for (u32 window = live_window(states[begin], lowest); window; ++count) {
        u32 part = window;
        for (int plane = w_.count(); plane--;) {
          u32 lower = part & ~u32(few_bits_at(w_[plane], level + offset));
          part = lower ? lower : part;
        }
        window ^= part;
        arcs[count].label = band_.w[level + offset + lowest_bit(part)] << 1 | !window;
        parts[count] = state_of(offset, part);
      }
    }
    made = count;
    return begin;
  }

  // Closes and numbers parts up to the first that outgrows its window, and returns its index.
  SCATFACT_HOT size_t intern_parts(size_t begin, size_t end, Slots::View table, u32& width, Arc* arcs) {
    const State* parts = parts_.data();
    const u64* matches = matches_.data();
    State* states = states_.data();
    u32 count = width;
    for (; begin < end; ++begin) {
      State state = parts[begin];
      if (window_of(state)) {
        int skip = lowest_bit(window_of(state));
        u32 offset = offset_of(state) + skip;
        u64 window = closure(window_of(state) >> skip, few_bits_at(matches, offset));
        if (window >> 32) break;
        state = state_of(offset, u32(window));
      }
      states[count] = state;
      u32 target = table.find(finish(state), count, [&](u32 other) { return states[other] == state; });
      arcs[begin].target = target;
      count += target == count;
    }
    width = count;
    return begin;
  }

  void split_wide(size_t level, State state, Buffer<Arc>& arcs) {
    Key set = (*wide_)[offset_of(state)];
    size_t offset = set[0], words = set.size() - 1, lowest = band_.lowest(level + 1);
    rest_.resize(words);
    part_.resize(words + 1);
    u64 *rest = rest_.data(), *part = part_.data(), any = 0;
    for (size_t j = 0, start = offset; j < words; ++j, start += 64)
      any |= rest[j] = start >= lowest       ? set[j + 1]
                       : lowest - start < 64 ? set[j + 1] & ~u64{0} << (lowest - start)
                                             : 0;
    while (any) {
      u32 rank = 0;
      const u64* candidates = rest;
      for (int plane = w_.count(); plane--; candidates = part) {
        u64 lower = 0;
        for (size_t j = 0; j < words; ++j)
          lower |= candidates[j] & ~bits_at(w_[plane], level + offset + 64 * j);
        u64 flip = lower ? ~u64{0} : 0;
        for (size_t j = 0; j < words; ++j)
          part[j] = candidates[j] & (bits_at(w_[plane], level + offset + 64 * j) ^ flip);
        rank = 2 * rank + !lower;
      }
      any = 0;
      for (size_t j = 0; j < words; ++j) any |= rest[j] ^= part[j];
      arcs.push_back({alphabet_[rank] << 1 | !any, 0});
      parts_.push_back(close_wide(offset, words));
      spend(words * w_.count());
    }
  }

  // The state of the closure of `part_`, whose bit 0 stands for `offset`, and which has a word to spare.
  State close_wide(size_t offset, size_t words) {
    u64* part = part_.data();
    part[words] = 0;
    size_t skip = 0;
    while (!part[skip / 64]) skip += 64;
    skip += lowest_bit(part[skip / 64]);
    offset += skip;
    while (!part[words - 1]) --words;
    size_t span = 64 * (words - 1) + highest_bit(part[words - 1]) + 1 - skip;
    key_.clear();
    key_.push_back(offset);
    for (size_t at = 0, carry = 0; at < span || carry; at += 64) {
      u64 members = (at < span ? bits_at(part, skip + at) : 0) | carry;
      u64 matches = bits_at(matches_.data(), offset + at), closed = closure(members, matches);
      key_.push_back(closed);
      carry = (closed & matches) >> 63;
    }
    if (key_.size() == 2 && !(key_[1] >> 32)) return state_of(offset, u32(key_[1]));
    return state_of(next_wide_->intern(key_), 0);
  }

  Band band_;
  Buffer<u32> alphabet_;
  Planes w_, u_;
  Buffer<u64> matches_;  // bit i: w[k+i] == u[i], for the level being reached
  Buffer<State> states_, parts_;
  Slots slots_;
  Interner interners_[2], *wide_ = &interners_[0], *next_wide_ = &interners_[1];
  Buffer<u64> rest_, part_, key_;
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
