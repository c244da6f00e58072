#include "automaton/algebra.hpp"

#include <stdexcept>

#include "automaton/driver.hpp"

namespace scatfact {
namespace {

// A state is a run of the words, sorted as far as they have been read.
class Trie final : public Rule {
 public:
  Trie(Word words, size_t count) : words_(words), length_(words.size() / count), rows_(count) {
    for (u32 word = 0; word < count; ++word) rows_[word] = word;
    ends_.push_back(u32(count));
  }

  u32 expand(size_t level, Buffer<Arc>& arcs) override {
    in_pieces(rows_.size(), [&](size_t begin, size_t end) {
      for (size_t j = begin; j < end; ++j)
        rows_[j] = u64{words_[u32(rows_[j]) * length_ + level]} << 32 | u32(rows_[j]);
    });
    next_ends_.clear();
    u32 row = 0;
    for (u32 end : ends_) {
      if (!std::is_sorted(&rows_[row], rows_.data() + end)) sort_with_budget(&rows_[row], rows_.data() + end);
      for (; row < end; ++row) {
        if (row + 1 < end && rows_[row + 1] >> 32 == rows_[row] >> 32) continue;
        arcs.push_back(Arc::to(u32(next_ends_.size()), u32(rows_[row] >> 32)));
        next_ends_.push_back(row + 1);
      }
      arcs.back().flag_last();
    }
    std::swap(ends_, next_ends_);
    return u32(ends_.size());
  }

 private:
  Word words_;
  size_t length_;
  Buffer<u64> rows_;  // the current letter of a word, above its number
  Buffer<u32> ends_, next_ends_;
};

// The minimal automaton of any layered one, with its letters renamed.
template <class Rename>
Automaton rebuild(const Automaton& set, Rename rename) {
  Buffer<Arc> sorted;
  return build_from_steps(u64{0}, set.length, [&](size_t level, Key state, Emit& emit) {
    sorted.clear();
    for (Arc arc : set.arcs_of(level, u32(state[0])))
      sorted.push_back(Arc::to(arc.target, rename(arc.letter())));
    std::sort(sorted.begin(), sorted.end(), [](Arc a, Arc b) { return a.label < b.label; });
    for (Arc arc : sorted) emit(arc.letter(), arc.target);
  });
}

}  // namespace

Automaton from_words(Word words, size_t count) {
  if (!count) return {};
  Trie trie(words, count);
  return build(trie, words.size() / count);
}

Automaton from_arcs(Word stored, size_t length, u32 letter_bound) {
  auto require = [](bool holds) {
    if (!holds) throw std::invalid_argument("its arcs form no automaton");
  };
  size_t count = stored.size() / 2;
  require(stored.size() % 2 == 0 && length <= count && count < kNone);
  Automaton set;
  set.length = length;
  set.first_arc.push_back(0);
  set.first_state.push_back(0);
  for (size_t level = 0, width = 1; level < length; ++level) {
    size_t next_width = 0;
    for (size_t done = 0; done < width;) {
      require(set.arcs.size() < count);
      Arc arc{stored[2 * set.arcs.size()], stored[2 * set.arcs.size() + 1]};
      require(arc.letter() < letter_bound);
      require(set.arcs.size() == set.first_arc.back() || set.arcs.back().letter() < arc.letter());
      set.arcs.push_back(arc);
      next_width = std::max(next_width, size_t{arc.target} + 1);
      if (arc.last()) set.first_arc.push_back(u32(set.arcs.size()));
      done += arc.last();
    }
    set.first_state.push_back(u32(set.first_arc.size() - 1));
    spend(std::exchange(width, next_width));
  }
  require(set.arcs.size() == count);
  return rebuild(set, [](u32 letter) { return letter; });
}

Automaton combine(const Automaton& a, const Automaton& b, bool only_a, bool only_b, bool both) {
  if ((a.empty() && !(only_b && !b.empty())) || (b.empty() && !only_a)) return {};
  size_t length = a.empty() ? b.length : a.length;
  if (!length && !a.empty() && !b.empty() && !both) return {};
  auto pair = [](u32 in_a, u32 in_b) { return u64{in_a} << 32 | in_b; };
  u64 start = pair(a.empty() ? kNone : 0, b.empty() ? kNone : 0);
  return build_from_steps(start, length, [&](size_t level, Key state, Emit& emit) {
    u32 in_a = u32(state[0] >> 32), in_b = u32(state[0]);
    Span<Arc> of_a = in_a == kNone ? Span<Arc>() : a.arcs_of(level, in_a);
    Span<Arc> of_b = in_b == kNone ? Span<Arc>() : b.arcs_of(level, in_b);
    for (const Arc *x = of_a.begin(), *y = of_b.begin(); x != of_a.end() || y != of_b.end();) {
      u32 letter_a = x != of_a.end() ? x->letter() : kNone, letter_b = y != of_b.end() ? y->letter() : kNone;
      u32 letter = std::min(letter_a, letter_b);
      u32 to_a = letter_a == letter ? x++->target : kNone, to_b = letter_b == letter ? y++->target : kNone;
      if (to_b == kNone ? only_a : to_a == kNone ? only_b : both || level + 1 < length)
        emit(letter, pair(to_a, to_b));
    }
  });
}

Automaton relabel(const Automaton& set, Word before, Word after) {
  if (set.empty()) return {};
  return rebuild(set, [&](u32 letter) { return after[rank_in(before, letter)]; });
}

}  // namespace scatfact
