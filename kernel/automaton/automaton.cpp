#include "automaton/automaton.hpp"

#include "runtime/bits.hpp"

namespace scatfact {
namespace {

SCATFACT_HOT u32 largest_gap(const u32* values, size_t gaps) {
  u32 largest = 0;
  for (size_t j = 0; j < gaps; ++j) largest = std::max(largest, values[j + 1] - values[j]);
  return largest;
}

}  // namespace

void Automaton::count_level(size_t level, Tally& next, Tally& paths) const {
  u32 most_arcs = largest_gap(&first_arc[first_state[level]], width(level));
  paths.sum_backward(next, arcs_of(level), width(level), most_arcs);
}

bool accepts(const Automaton& set, Word word) {
  if (set.empty() || word.size() != set.length) return false;
  u32 state = 0;
  for (size_t level = 0; level < set.length && state != kNone; ++level)
    state = set.follow(level, state, word[level]);
  return state != kNone;
}

bool equal(const Automaton& a, const Automaton& b) {
  return a.empty() == b.empty() && Span<Arc>(a.arcs) == Span<Arc>(b.arcs);
}

Buffer<u32> letters_of(const Automaton& set) {
  u32 largest = 0;
  for (Arc arc : set.arcs) largest = std::max(largest, arc.letter());
  Buffer<u64> seen(largest / 64 + 1, 0);
  in_pieces(set.arcs.size(), [&](size_t begin, size_t end) {
    for (size_t a = begin; a < end; ++a)
      seen[set.arcs[a].letter() / 64] |= u64{1} << set.arcs[a].letter() % 64;
  });
  Buffer<u32> letters;
  for (u32 index = 0; index < seen.size(); ++index)
    for (u64 bits = seen[index]; bits; bits &= bits - 1) letters.push_back(index * 64 + lowest_bit(bits));
  return letters;
}

Buffer<u32> transitions(const Automaton& set) {
  Buffer<u32> triples(3 * set.arcs.size());
  u32 *out = triples.data(), source = 0;
  for (size_t level = 0; level < set.length; ++level) {
    for (Arc arc : set.arcs_of(level)) {
      *out++ = source;
      *out++ = arc.letter();
      *out++ = set.first_state[level + 1] + arc.target;
      source += arc.last();
    }
    spend(set.width(level));
  }
  return triples;
}

void Cursor::descend(size_t level, u32 state) {
  for (; level < set_.length; ++level) {
    path_[level] = set_.first_arc[set_.first_state[level] + state + reverse_] - reverse_;
    word_[level] = set_.arcs[path_[level]].letter();
    state = set_.arcs[path_[level]].target;
  }
}

bool Cursor::advance() {
  if (!std::exchange(started_, true)) {
    path_.resize(set_.length);
    word_.resize(set_.length);
    descend(0, 0);
    return true;
  }
  for (size_t level = set_.length; level--;) {
    u32 arc = path_[level];
    if (reverse_ ? !arc || set_.arcs[arc - 1].last() : set_.arcs[arc].last()) continue;
    path_[level] = reverse_ ? arc - 1 : arc + 1;
    word_[level] = set_.arcs[path_[level]].letter();
    descend(level + 1, set_.arcs[path_[level]].target);
    return true;
  }
  return false;
}

template <class Letter>
Buffer<Letter> Cursor::take_as(size_t count, bool as_lines) {
  Buffer<Letter> words(count * (set_.length + as_lines));
  Letter* out = words.data();
  for (; count && (more_ = more_ && advance()); --count) {
    out = std::transform(word_.begin(), word_.end(), out, [](u32 letter) { return Letter(letter); });
    if (as_lines) *out++ = '\n';
  }
  words.resize(out - words.data());
  return words;
}

Buffer<u32> Cursor::take(size_t count) { return take_as<u32>(count, false); }
Buffer<char> Cursor::take_lines(size_t count) { return take_as<char>(count, true); }

}  // namespace scatfact
