#include "automaton/ranker.hpp"

#include <cmath>

namespace scatfact {

Ranker::Ranker(const Automaton& set) : set_(set) {
  constexpr size_t kMostKept = 256 << 20, kLevelOverhead = 256;
  size_t block_bytes = Tally::kBlock * sizeof(u64), blocks = set.size.limbs() / Tally::kBlock + 1;
  size_t all = set.states() * blocks * block_bytes + set.length * kLevelOverhead;
  if (all > kMostKept || !current_budget()->account->has_room(2 * all))
    spacing_ = size_t(std::sqrt(double(set.length))) + 1;
  Tally tallies[2] = {Tally::one(), {}};
  for (size_t depth = 0; depth < set.length; ++depth) {
    if (depth % spacing_ == 0) kept_.push_back(tallies[depth % 2].copy());
    set.count_level(set.length - depth - 1, tallies[depth % 2], tallies[1 - depth % 2]);
  }
}

// Calls visit(level, the counts of the next level) for each level in turn.
template <class Visit>
void Ranker::each_level(Visit visit) const {
  Vector<Tally> stretch(spacing_);
  for (size_t index = kept_.size(), level = 0; index--;) {
    size_t last = set_.length - index * spacing_ - 1;
    if (level < last) stretch[0] = kept_[index].copy();
    for (size_t depth = 0; depth < last - level; ++depth)
      set_.count_level(last - depth, stretch[depth], stretch[depth + 1]);
    for (; level < last; ++level) visit(level, stretch[last - level]);
    visit(level++, kept_[index]);
  }
}

Buffer<u32> Ranker::select(std::vector<Natural> ranks) const {
  Buffer<u32> words(ranks.size() * set_.length), states(ranks.size(), 0);
  Natural paths;
  each_level([&](size_t level, const Tally& next) {
    for (size_t j = 0; j < ranks.size(); ++j) {
      const Arc* arc = set_.arcs_of(level, states[j]).begin();
      for (; !arc->last(); ++arc) {
        next.get(arc->target, paths);
        if (ranks[j].compare(paths) < 0) break;
        ranks[j] -= paths;
        spend(paths.limbs());
      }
      words[j * set_.length + level] = arc->letter();
      states[j] = arc->target;
    }
    spend(ranks.size());
  });
  return words;
}

Natural Ranker::rank(Word word) const {
  Natural before, paths;
  u32 state = 0;
  each_level([&](size_t level, const Tally& next) {
    const Arc* arc = set_.arcs_of(level, state).begin();
    for (; arc->letter() < word[level]; ++arc) {
      next.get(arc->target, paths);
      before += paths;
      spend(paths.limbs());
    }
    state = arc->target;
  });
  return before;
}

}  // namespace scatfact
