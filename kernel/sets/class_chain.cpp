#include "sets/class_chain.hpp"

#include "complement/band.hpp"

namespace scatfact {

ClassChainRule::ClassChainRule(const Graph& w, const Graph& u, Word alphabet)
    : lowest_(w.length() - u.length() + 1), matches_(u.length() / 64 + 3, 0) {
  std::copy(alphabet.begin(), alphabet.end(), letters_.begin());
  auto mark = [](const Graph& chain, auto& places) {
    for (Buffer<u64>& bits : places) bits.assign(chain.length() / 64 + 3, 0);
    for (u32 place = 0; place < chain.length(); ++place, spend(4))
      for (Graph::Edge edge : chain.edges(place)) places[edge.rank][place / 64] |= u64{1} << place % 64;
  };
  mark(w, in_w_);
  mark(u, in_u_);
  for (u32 level = u32(lowest_.size()), i = u.length(); level--; lowest_[level] = i)
    while (i && u.follow(i - 1, w.edges(level + i - 1)[0].rank) != kNone) --i;
  if (!embeds()) return;
  find_matches(0);
  states_.push_back(closed(1));
}

// Bit i tells whether class i has the letter w[level + i], as far as a window of this level can reach.
void ClassChainRule::find_matches(size_t level) {
  size_t end = std::min<size_t>(highest_offset_ / 64 + 3, matches_.size() - 2);
  for (size_t j = lowest_[level] / 64; j < end; ++j) {
    matches_[j] = 0;
    for (size_t rank = 0; rank < kLetters; ++rank)
      matches_[j] |= in_u_[rank][j] & bits_at(in_w_[rank].data(), level + 64 * j);
  }
  spend(16 + end - std::min<size_t>(end, lowest_[level] / 64));
}

inline u64 ClassChainRule::closed(u64 part) const {
  int skip = lowest_bit(part);
  u64 offset = (part >> 32) + skip, window = u32(part) >> skip,
      matches = few_bits_at(matches_.data(), offset);
  window = closure(window, matches);
  if (window >> 32) throw TooWide();
  return offset << 32 | window;
}

u32 ClassChainRule::expand(size_t level, Buffer<Arc>& arcs) {
  size_t first_arc = arcs.size(), count = 0;
  find_matches(level + 1);
  in_pieces(states_.size(), [&](size_t begin, size_t end) {
    arcs.resize(first_arc + count + kLetters * (end - begin));
    parts_.resize(count + kLetters * (end - begin));
    Arc* out = &arcs[first_arc];
    u64 *parts = parts_.data(), lowest = lowest_[level + 1];
    size_t filled = count;
    for (u64 state : Key(&states_[begin], end - begin)) {
      u64 offset = state >> 32, dead = std::min<u64>(std::max(lowest, offset) - offset, 32);
      u64 alive = u64{u32(state)} >> dead << dead;
      for (size_t rank = 0; rank < kLetters; ++rank) {  // the next part overwrites one that is empty
        u64 window = alive & few_bits_at(in_w_[rank].data(), level + offset);
        out[filled] = Arc::to(0, letters_[rank]);
        parts[filled] = offset << 32 | window;
        filled += window != 0;
      }
      out[filled - 1].flag_last();
    }
    count = filled;
  });
  arcs.resize(first_arc + count);
  states_.resize(count + 1);
  u32 width = 0;
  in_pieces(count, [&, table = slots_.reset(count)](size_t begin, size_t end) {
    u64 *parts = parts_.data(), *states = states_.data(), highest = 0;
    for (size_t j = begin; j < end; ++j) highest = std::max(highest, parts[j] = closed(parts[j]));
    highest_offset_ = std::max(highest_offset_, u32(highest >> 32));
    Arc* out = &arcs[first_arc];
    u32 known = width;
    for (size_t j = begin; j < end; ++j) {
      u64 state = states[known] = parts[j];
      u32 target = table.find(state * kGoldenRatio, known, [&](u32 other) { return states[other] == state; });
      out[j].target = target;
      known += target == known;
    }
    width = known;
  });
  states_.resize(width);
  return width;
}

}  // namespace scatfact
