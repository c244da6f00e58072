#include "complement/short_factor.hpp"

namespace scatfact {
namespace {

u32 bit_of(size_t place) { return u32{1} << place % 32; }
u32 rotated_right(u32 bits, size_t by) { return bits >> by % 32 | bits << -by % 32; }

}  // namespace

bool ShortFactorRule::suits(const Band& band) {
  constexpr size_t kMostLetters = 15, kMasksPerLevel = 16;  // that the table may have
  return band.u.size() <= kMostLetters && size_t{2} << band.u.size() <= kMasksPerLevel * band.levels();
}

ShortFactorRule::ShortFactorRule(const Band& band)
    : band_(band),
      alphabet_(alphabet_of(band.w)),
      ranks_(ranks_of(band.w, alphabet_)),
      places_(alphabet_.size(), 0),
      matches_(band.levels() + 1, 0),
      numbers_(size_t{2} << band.u.size(), 0) {
  expected_arcs = band.cells() * 11 / 8;
  in_pieces(matches_.size(), [&](size_t begin, size_t end) {
    u32* matches = matches_.data();
    for (size_t i = 0; i < band.u.size(); ++i) {
      const u32 letter = band.u[i], *w = &band.w[i], bit = bit_of(i);
      for (size_t level = begin; level < end; ++level) matches[level] |= w[level] == letter ? bit : 0;
    }
  });
  for (size_t place = 0; place < band.u.size(); ++place) places_[ranks_[place]] |= bit_of(place);
  levels_[0].push_back(u32(closure(1, matches_[0])));
}

// Writes the arcs of the level and the states of the next, and returns the number of those.
SCATFACT_HOT u32 ShortFactorRule::step(size_t level, Arc*& arcs) {
  const u32 *ranks = &ranks_[level], *letters = &band_.w[level], *places = places_.data();
  const u32 live = ~u32{0} << band_.lowest(level + 1), matches = matches_[level + 1];
  u32 *targets = levels_[1 - level % 2].data(), width = 0;
  u32 *numbers = numbers_.data(), base = base_;
  Arc* arc = arcs;
  for (u32 state : levels_[level % 2]) {
    u32 rest = state & live;
    do {
      // The members with the least letter. Mostly all have the same.
      u32 least = lowest_bit(rest), part = rest & rotated_right(places[ranks[least]], level);
      for (u32 others = rest ^ part; others;) {
        u32 member = lowest_bit(others), same = others & rotated_right(places[ranks[member]], level);
        bool is_less = ranks[member] < ranks[least];
        least = is_less ? member : least;
        part = is_less ? same : part;
        others ^= same;
      }
      rest ^= part;
      u32 target = targets[width] = u32(closure(part, matches));
      u32& known = numbers[target];
      u32 number = std::min(known - base, width);
      known = base + number;
      width += number == width;
      *arc++ = {letters[least] << 1 | !rest, number};
    } while (rest);
  }
  base_ += width;
  arcs = arc;
  return width;
}

u32 ShortFactorRule::expand(size_t level, Buffer<Arc>& arcs) {
  size_t seen = band_.u.size() + 1, room = levels_[level % 2].size() * std::min(alphabet_.size(), seen);
  if (base_ > kNone / 2) {
    numbers_.assign(numbers_.size(), 0);
    base_ = 1;
  }
  Buffer<u32>& targets = levels_[1 - level % 2];
  targets.resize(room);
  Arc* end = arcs.extend(room);
  places_[ranks_[level + seen - 1]] |= bit_of(level + seen - 1);
  targets.resize(step(level, end));
  places_[ranks_[level]] ^= bit_of(level);
  arcs.resize(end - arcs.data());
  meter_.add(room);
  return u32(targets.size());
}

}  // namespace scatfact
