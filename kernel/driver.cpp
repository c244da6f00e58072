#include "driver.hpp"

namespace scatfact {
namespace {

constexpr size_t kMostArcs = kNone - 1;

// An automaton before it is minimal. An arc to kNone is struck out, and the next compact() removes it.
struct Draft {
  Automaton set;
  Buffer<u32> level_arc;  // the first arc of each level

  Arc* begin(size_t level) { return set.arcs.data() + level_arc[level]; }
  bool expand(Rule& rule);
  bool strike_dead_states();
  void strike_duplicates();
  void compact();
};

// Returns whether the last level is reached.
bool Draft::expand(Rule& rule) {
  if (set.length >= kMostArcs) throw LimitReached{"arcs", double(kMostArcs)};
  set.first_state.resize(set.length + 2);
  level_arc.resize(set.length + 1);
  set.first_state[0] = level_arc[0] = 0;
  set.first_state[1] = 1;
  for (size_t level = 0; level < set.length; ++level) {
    progress.set(level, set.length);
    u32 width = rule.expand(level, set.arcs);
    if (!width) return false;
    if (set.arcs.size() >= kMostArcs) throw LimitReached{"arcs", double(kMostArcs)};
    level_arc[level + 1] = u32(set.arcs.size());
    set.first_state[level + 2] = set.first_state[level + 1] + width;
  }
  return true;
}

// Returns whether the start state lives.
bool Draft::strike_dead_states() {
  Buffer<u32> renamed(set.width(set.length), 0), numbers;
  for (size_t level = set.length; level--; std::swap(renamed, numbers)) {
    numbers.clear();
    u32 alive = 0;
    Arc* survivor = nullptr;
    for (Arc* arc = begin(level); arc != begin(level + 1); ++arc) {
      if (arc->target != kNone && (arc->target = renamed[arc->target]) != kNone) survivor = arc;
      if (!arc->last()) continue;
      numbers.push_back(survivor ? alive++ : kNone);
      if (survivor) std::exchange(survivor, nullptr)->flag_last();
    }
    spend(numbers.size());
  }
  return renamed[0] != kNone;
}

// Renames the targets, and finds the hash and the end of each state without a branch on the flag.
SCATFACT_HOT void hash_states(Arc* arcs, u32 count, const u32* renamed, u64* hashes, u32* ends) {
  u64 hash = 0;
  size_t state = 0;
  for (u32 a = 0; a < count; ++a) {
    Arc arc{arcs[a].label, renamed[arcs[a].target]};
    arcs[a].target = arc.target;
    hashes[state] = hash = mix(hash, arc.bits());
    ends[state] = a + 1;
    state += arc.last();
    hash &= u64{arc.last()} - 1;
  }
}

void Draft::strike_duplicates() {
  Buffer<u32> renamed(set.width(set.length), 0), first;
  Buffer<u64> hashes;
  Slots slots;
  for (size_t level = set.length; level--;) {
    u32 width = set.width(level), distinct = 0;
    Arc* arcs = begin(level);
    hashes.resize(width);
    first.resize(width + 1);
    first[0] = 0;
    hash_states(arcs, u32(begin(level + 1) - arcs), renamed.data(), hashes.data(), first.data() + 1);
    auto arcs_of = [&](u32 state) { return Span<Arc>(arcs + first[state], first[state + 1] - first[state]); };
    renamed.resize(width);
    Slots::View table = slots.reset(width);
    in_pieces(width, [&](size_t from, size_t to) {
      for (u32 state = u32(from); state < to; ++state) {
        u32 twin = table.find(finish(hashes[state]), state, [&](u32 other) {
          return other == state || (hashes[other] == hashes[state] && arcs_of(other) == arcs_of(state));
        });
        if (twin == state) {
          renamed[state] = distinct++;
        } else {
          renamed[state] = renamed[twin];
          for (u32 a = first[state]; a < first[state + 1]; ++a) arcs[a].target = kNone;
        }
      }
    });
  }
}

void Draft::compact() {
  set.first_arc.resize(set.first_state[set.length] + 2);
  Arc* arcs = set.arcs.data();
  u32* first_arc = set.first_arc.data();
  u32 read = 0, kept = 0, state = 0;
  first_arc[0] = 0;
  for (size_t level = 0; level < set.length; ++level) {
    u32 end = level_arc[level + 1];
    spend(end - read);
    for (; read < end; ++read) {
      Arc arc = arcs[kept] = arcs[read];
      u32 keep = arc.target != kNone;
      first_arc[state + 1] = kept += keep;
      state += keep & arc.last();
    }
    level_arc[level + 1] = kept;
    set.first_state[level + 1] = state;
  }
  first_arc[state + 1] = kept;
  set.first_state[set.length + 1] = state + 1;
  set.first_arc.resize(state + 2);
  set.arcs.resize(kept);
}

}  // namespace

Automaton build(Rule& rule, size_t length) {
  Draft draft;
  Automaton& set = draft.set;
  set.length = length;
  if (!draft.expand(rule)) return {};
  if (rule.has_dead_ends) {
    if (!draft.strike_dead_states()) return {};
    draft.compact();
  }
  draft.strike_duplicates();
  draft.compact();
  set.arcs.shrink_to_fit();
  set.first_arc.shrink_to_fit();
  Tally tallies[2];
  tallies[length % 2] = Tally::one();
  for (size_t level = length; level--;) set.count_level(level, tallies[1 - level % 2], tallies[level % 2]);
  set.size = tallies[0].total();
  return std::move(set);
}

Natural count_words(Rule& rule, size_t length) {
  Tally tallies[2] = {Tally::one(), {}};
  Buffer<Arc> arcs;
  for (size_t level = 0; level < length; ++level) {
    progress.set(level, length);
    arcs.clear();
    u32 width = rule.expand(level, arcs);
    tallies[1 - level % 2].sum_forward(tallies[level % 2], arcs, width);
  }
  return tallies[length % 2].total();
}

}  // namespace scatfact
