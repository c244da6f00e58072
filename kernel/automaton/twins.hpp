// Equal states of one level.
#pragma once

#include "automaton/arc.hpp"
#include "runtime/interner.hpp"

namespace scatfact {

// Finds the states of a level that have the arcs of an earlier one. Twins have the same first target, and
// few states share that. So each target keeps a small filter, and only the states in doubt are hashed.
class TwinFinder {
 public:
  void begin_level(const Arc* arcs, const u32* first_arcs, u32 width, u32 targets) {
    arcs_ = arcs;
    first_arcs_ = first_arcs;
    groups_.resize(targets);
    std::fill(groups_.begin(), groups_.end(), Group{});
    links_.resize(width);
    table_.slots = nullptr;  // a narrow level seldom needs it
  }

  // The first state from `state` on that may have an earlier twin, or `end`. Those before it get their
  // new numbers, given how many states have been removed.
  SCATFACT_HOT u32 next_suspect(u32 state, u32 end, u32 removed, u32* renamed) {
    const Arc* arcs = arcs_;
    const u32* first_arcs = first_arcs_;
    Group* groups = groups_.data();
    u32* links = links_.data();
    size_t s = state;
    for (; s < end; ++s) {
      Arc first = arcs[first_arcs[s]], last = arcs[size_t{first_arcs[s + 1]} - 1];
      Group& group = groups[first.target];
      u32 filter = group.filter | u32{1} << (last.target * 5 + last.label + 8 * first.label) % 32;
      if (filter == group.filter) break;
      group.filter = filter;
      links[s] = std::exchange(group.latest, u32(s + 1));
      renamed[s] = u32(s) - removed;
    }
    return u32(s);
  }

  // The first state with the arcs of this suspect, which may be itself.
  u32 twin_of(u32 state) {
    if (!table_.slots) table_ = slots_.reset(links_.size());
    Group& group = groups_[arcs_of(state)[0].target];
    for (; group.latest; group.latest = links_[group.latest - 1]) enter(group.latest - 1);
    group.filter = ~u32{0};
    return enter(state);
  }

 private:
  // The states with one first target that are not yet hashed: a bit for each, and a list. Links count from 1.
  struct Group {
    u32 filter, latest;
  };

  Span<Arc> arcs_of(u32 state) const {
    return {arcs_ + first_arcs_[state], first_arcs_[state + 1] - first_arcs_[state]};
  }

  u32 enter(u32 state) {
    u64 hash = 0;
    for (Arc arc : arcs_of(state)) hash = mix(hash, arc.bits());
    return table_.find_among(finish(hash), state, u32(links_.size()),
                             [&](u32 other) { return arcs_of(other) == arcs_of(state); });
  }

  const Arc* arcs_ = nullptr;
  const u32* first_arcs_ = nullptr;
  Buffer<Group> groups_;
  Buffer<u32> links_;
  Slots slots_;
  Slots::View table_{};
};

}  // namespace scatfact
