// The set is minimal. So the rule gives it exactly when each state of the rule has one image, a state of the
// set with the same letters, and arcs lead from images to images.
#include "automaton/comparison.hpp"

namespace scatfact {
namespace {

// Compares a level's arcs with those of their states' images, and enters the images of their targets, which
// start as 0 and are stored plus one. The loop is flat, as a branch on the end of a state would be
// mispredicted.
SCATFACT_HOT bool match_level(Span<Arc> arcs, const u32* image, const Arc* set_arcs, const u32* first_arcs,
                              u32* next_images) {
  u32 passed = 0, clash = 0;
  for (Arc arc : arcs) {
    Arc wanted = set_arcs[first_arcs[*image - 1] + passed];
    if (arc.label != wanted.label) return false;
    u32 earlier = std::exchange(next_images[arc.target], wanted.target + 1);
    clash |= std::min(earlier, earlier ^ (wanted.target + 1));
    image += arc.last();
    passed = (passed + 1) & (arc.last() - 1);
  }
  return !clash;
}

}  // namespace

bool rule_gives(Rule& rule, const Automaton& set) {
  Buffer<Arc> arcs;
  Buffer<u32> images(1, 1), next_images;
  for (size_t level = 0; level < set.length; ++level, std::swap(images, next_images)) {
    progress.set(level, set.length);
    arcs.clear();
    next_images.assign(rule.expand(level, arcs), 0);
    const u32* first_arcs = &set.first_arc[set.first_state[level]];
    if (!match_level(arcs, images.data(), set.arcs.data(), first_arcs, next_images.data())) return false;
  }
  return true;
}

}  // namespace scatfact
