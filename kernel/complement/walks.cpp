#include "complement/walks.hpp"

#include "complement/band.hpp"
#include "complement/periodic_steps.hpp"

namespace scatfact {
namespace {

// A set of indices is stored as the number of its first machine word, and then its words.
void trim(Buffer<u64>& set) {
  while (!set.back()) set.resize(set.size() - 1);
  size_t zeros = 0;
  while (!set[1 + zeros]) ++zeros;
  if (!zeros) return;
  std::copy(set.begin() + 1 + zeros, set.end(), set.begin() + 1);
  set.resize(set.size() - zeros);
  set[0] += zeros;
}

// Whether no further letter can change the choice.
bool is_best(Steps::Choice choice, u32 from) { return choice.second == from + 1; }

struct NoWords final : Steps {
  Choice choose(size_t, Key, u32) const override { return {}; }
  void step(size_t, Key, u32, Buffer<u64>&) const override {}
};

// The states of the automaton of C(w,u): the i such that w[:k+i] is a shuffle of u[:i] and the k letters.
class ComplementSteps final : public Steps {
 public:
  ComplementSteps(Word w, Word u, Buffer<u32> letters) : band_(w, u), w_(w, letters), u_(u, letters) {
    alphabet = std::move(letters);
    length = band_.levels();
    start.assign(2, 0);
    start[1] = 1;
    let_u_advance(0, start);
  }

  Choice choose(size_t level, Key state, u32 from) const override {
    Choice choice;
    for (size_t k = 1, j = state[0]; k < state.size() && !is_best(choice, from); ++k, ++j)
      w_.offer(level + 64 * j, state[k] & ~bits_below(band_.lowest(level + 1), j), from, choice);
    return choice;
  }

  void step(size_t level, Key state, u32 rank, Buffer<u64>& next) const override {
    next.resize(state.size());
    next[0] = state[0];
    for (size_t k = 1, j = state[0]; k < state.size(); ++k, ++j)
      next[k] = state[k] ? state[k] & w_.planes.has_rank(level + 64 * j, rank) : 0;
    for (size_t k = 1, j = state[0]; 64 * j < band_.lowest(level + 1); ++k, ++j)
      next[k] &= ~bits_below(band_.lowest(level + 1), j);
    let_u_advance(level + 1, next);
    trim(next);
  }

 private:
  void let_u_advance(size_t level, Buffer<u64>& set) const {
    u64 carry = 0;
    for (size_t k = 1, j = set[0]; k < set.size() || carry; ++k, ++j) {
      if (k == set.size()) set.push_back(0);
      u64 members = set[k] | carry;
      if (!members) continue;
      u64 matches = w_.planes.equal(level + 64 * j, u_, 64 * j) & bits_below(band_.u.size(), j);
      set[k] = closure(members, matches);
      carry = (set[k] & matches) >> 63;
    }
  }

  Band band_;
  Letters w_;
  Planes u_;
};

// The i such that the k letters are a shuffle of u[:i] and v[:k-i].
class ShuffleSteps final : public Steps {
 public:
  ShuffleSteps(Word u, Word v, Buffer<u32> letters)
      : u_size_(u.size()), v_size_(v.size()), u_(u, letters), mirror_(mirrored(v, letters[0]), letters) {
    alphabet = std::move(letters);
    length = u.size() + v.size();
    start.assign(2, 0);
    start[1] = 1;
  }

  Choice choose(size_t level, Key state, u32 from) const override {
    Choice choice;
    for (size_t k = 1, j = state[0]; k < state.size() && !is_best(choice, from); ++k, ++j) {
      u_.offer(64 * j, state[k] & with_u_left(j), from, choice);
      mirror_.offer(in_mirror(level, j), state[k] & with_v_left(level, j), from, choice);
    }
    return choice;
  }

  void step(size_t level, Key state, u32 rank, Buffer<u64>& next) const override {
    next.resize(state.size() + 1);
    next[0] = state[0];
    u64 carry = 0;
    for (size_t k = 1, j = state[0]; k < state.size(); ++k, ++j) {
      if (!state[k]) {
        next[k] = std::exchange(carry, 0);
        continue;
      }
      u64 by_u = state[k] & with_u_left(j) & u_.planes.has_rank(64 * j, rank);
      u64 by_v = state[k] & with_v_left(level, j) & mirror_.planes.has_rank(in_mirror(level, j), rank);
      next[k] = by_u << 1 | std::exchange(carry, by_u >> 63) | by_v;
    }
    next.back() = carry;
    trim(next);
  }

 private:
  // v backwards, so that v[k - i] moves up with i, after a machine word of filler.
  static Buffer<u32> mirrored(Word v, u32 filler) {
    Buffer<u32> mirror(v.size() + 64, filler);
    std::reverse_copy(v.begin(), v.end(), mirror.begin() + 64);
    return mirror;
  }
  size_t in_mirror(size_t level, size_t j) const { return 63 + v_size_ + 64 * j - level; }
  u64 with_u_left(size_t j) const { return bits_below(u_size_, j); }
  u64 with_v_left(size_t level, size_t j) const {
    return ~bits_below(level + 1 - std::min(level + 1, v_size_), j);
  }

  size_t u_size_, v_size_;
  Letters u_, mirror_;
};

// A state is where the leftmost embedding of the letters ends, or |w| + 1 if there is none.
class FactorSteps final : public Steps {
 public:
  FactorSteps(Word w, size_t k, Word letters, bool absent)
      : size_(w.size()), absent_(absent), places_(letters.size()), arches_(w.size() + 1, 0) {
    alphabet.append(letters);
    length = k;
    for (size_t p = 0; p < size_; ++p, spend(8)) places_[rank_in(letters, w[p])].push_back(u32(p));
    // Cut from the right, so that one pass gives the universality index of every suffix.
    Buffer<u32> seen_in(letters.size(), 0);
    for (size_t p = size_, distinct = 0; p--; spend(8)) {
      u32 arch = arches_[p + 1] + 1;
      distinct += std::exchange(seen_in[rank_in(letters, w[p])], arch) != arch;
      arches_[p] = distinct == letters.size() ? arch : arch - 1;
      if (distinct == letters.size()) distinct = 0;
    }
    if (can_finish(0, 0)) start.push_back(0);
  }

  Choice choose(size_t level, Key state, u32 from) const override {
    Choice choice;
    for (u32 rank = from; rank < alphabet.size() && choice.second == kNoLetter; ++rank, spend(8))
      if (can_finish(level + 1, after(state[0], rank))) choice.offer(rank);
    return choice;
  }

  void step(size_t, Key state, u32 rank, Buffer<u64>& next) const override {
    next.resize(1);
    next[0] = after(state[0], rank);
  }

 private:
  size_t after(size_t place, u32 rank) const {
    auto found = std::lower_bound(places_[rank].begin(), places_[rank].end(), place);
    return found == places_[rank].end() ? size_ + 1 : *found + 1;
  }
  bool can_finish(size_t level, size_t place) const {
    if (place > size_) return absent_;
    return absent_ ? !alphabet.empty() && length - level > arches_[place] : length - level <= size_ - place;
  }

  size_t size_;
  bool absent_;
  Vector<Vector<u32>> places_;
  Buffer<u32> arches_;
};

}  // namespace

Walk walk_complements(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return Walk(std::make_unique<NoWords>());
  if (size_t block = repeating_block(w, u)) return Walk(periodic_steps(w, u, block));
  return Walk(std::make_unique<ComplementSteps>(w, u, alphabet_of(w)));
}

Walk walk_in_blocks(Word w, Word u, size_t block) { return Walk(periodic_steps(w, u, block)); }

Walk walk_shuffles(Word u, Word v) {
  Buffer<u32> letters(u.empty() && v.empty(), 0);
  letters.append(u);
  letters.append(v);
  return Walk(std::make_unique<ShuffleSteps>(u, v, alphabet_of(letters)));
}

Walk walk_factors(Word w, size_t length, Word alphabet, bool absent) {
  if (!absent && length > w.size()) return Walk(std::make_unique<NoWords>());
  if (length >= Steps::kNoLetter) throw LimitReached{"letters", double(Steps::kNoLetter - 1)};
  return Walk(std::make_unique<FactorSteps>(w, length, alphabet, absent));
}

}  // namespace scatfact
