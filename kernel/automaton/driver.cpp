#include "automaton/driver.hpp"

#include <numeric>

#include "automaton/total.hpp"
#include "automaton/twins.hpp"
#include "runtime/meter.hpp"

namespace scatfact {
namespace {

constexpr size_t kMostArcs = kNone - 1;
// Room for more makes the account look up its limit, which would take as long as a small build.
constexpr size_t kFewArcs = 240'000;

// Tells the watcher how far the driver is, for as long as it lives.
class Report {
 public:
  explicit Report(size_t levels) : levels_(levels) {}
  ~Report() { report_growth({}); }
  void expanding(size_t level, size_t width) const {
    constexpr size_t kNarrow = 32, kNarrowLevelsPerReport = 16;
    if (width < kNarrow && level % kNarrowLevelsPerReport) return;
    progress.set(level, levels_);
    report_growth({level, levels_, width});
  }

 private:
  size_t levels_;
};

// An automaton before it is minimal.
struct Draft {
  Automaton set;
  Buffer<u32> level_arc;   // the first arc of each level
  Buffer<u32> duplicates;  // states equal to an earlier one, from the last to the first

  Arc* begin(size_t level) { return set.arcs.data() + level_arc[level]; }
  bool expand(Rule& rule, const Report& report);
  bool remove_dead_states();
  void find_duplicates(Total* total);
  void remove_duplicates();
};

// Returns whether the last level is reached.
bool Draft::expand(Rule& rule, const Report& report) {
  if (set.length >= kMostArcs) throw LimitReached{"arcs", double(kMostArcs)};
  set.first_state.resize(set.length + 2);
  level_arc.resize(set.length + 1);
  set.first_state[0] = level_arc[0] = 0;
  set.first_state[1] = 1;
  set.arcs.reserve_if_cheap(std::min(rule.expected_arcs, kFewArcs));
  for (size_t level = 0, expected = rule.expected_arcs; level < set.length; ++level) {
    if (expected && set.arcs.size() > kFewArcs) set.arcs.reserve_if_cheap(std::exchange(expected, 0));
    report.expanding(level, set.width(level));
    u32 width = rule.expand(level, set.arcs);
    if (!width) return false;
    if (set.arcs.size() >= kMostArcs) throw LimitReached{"arcs", double(kMostArcs)};
    level_arc[level + 1] = u32(set.arcs.size());
    set.first_state[level + 2] = set.first_state[level + 1] + width;
  }
  return true;
}

// Returns whether the start state lives.
bool Draft::remove_dead_states() {
  Buffer<u32> renamed(set.width(set.length), 0), numbers, arcs_left(set.length), states_left(set.length + 1);
  states_left.back() = set.width(set.length);
  for (size_t level = set.length; level--; std::swap(renamed, numbers)) {
    numbers.clear();
    u32 alive = 0;
    Arc *kept = begin(level), *state_start = kept;
    for (Arc arc : Span<Arc>(kept, begin(level + 1) - kept)) {
      if (arc.target != kNone && renamed[arc.target] != kNone) *kept++ = {arc.label, renamed[arc.target]};
      if (!arc.last()) continue;
      numbers.push_back(kept == state_start ? kNone : alive++);
      if (std::exchange(state_start, kept) != kept) kept[-1].flag_last();
    }
    if (!alive) return false;
    arcs_left[level] = u32(kept - begin(level));
    states_left[level] = alive;
    spend(numbers.size());
  }
  u32 end = 0;
  for (size_t level = 0; level < set.length; end += arcs_left[level++]) {
    std::memmove(&set.arcs[end], begin(level), arcs_left[level] * sizeof(Arc));
    level_arc[level] = end;
  }
  set.arcs.resize(level_arc[set.length] = end);
  std::partial_sum(states_left.begin(), states_left.end(), set.first_state.begin() + 1);
  return true;
}

// Renames the targets, and finds the first arc of each state without a branch on the flag.
SCATFACT_HOT void rename_targets(Arc* arcs, u32 begin, u32 end, const u32* renamed, u32* past_first_arcs) {
#pragma GCC unroll 4
  for (size_t a = end; a-- > begin;) {
    past_first_arcs -= arcs[a].last();
    *past_first_arcs = u32(a);
    arcs[a].target = renamed[arcs[a].target];
  }
}

// A total counts each level while it is in the cache.
void Draft::find_duplicates(Total* total) {
  Buffer<u32> renamed(set.width(set.length), 0);  // the last level becomes one state
  set.first_state.back() = set.first_state[set.length] + 1;
  set.first_arc.resize(set.first_state[set.length] + 2);
  for (size_t state = set.first_state[set.length]; state < set.first_arc.size(); ++state)
    set.first_arc[state] = u32(set.arcs.size());
  TwinFinder twins;
  Meter meter;
  u32 targets = 1;
  for (size_t level = set.length; level--;) {
    u32 width = set.width(level), first = set.first_state[level];
    rename_targets(set.arcs.data(), level_arc[level], level_arc[level + 1], renamed.data(),
                   &set.first_arc[first + width]);
    renamed.resize(width);
    twins.begin_level(set.arcs.data(), &set.first_arc[first], width, targets);
    u32 removed = 0;
    for (u32 state = 0; (state = twins.next_suspect(state, width, removed, renamed.data())) < width;
         ++state) {
      u32 twin = twins.twin_of(state);
      renamed[state] = twin == state ? state - removed : renamed[twin];
      if (twin != state) duplicates.push_back(first + state);
      removed += twin != state;
      meter.add(16);
    }
    meter.add(width);
    targets = width - removed;
    std::reverse(duplicates.end() - removed, duplicates.end());
    if (total) total->add_level(set.arcs.data(), &set.first_arc[first], renamed, targets);
  }
}

// Duplicates are rare in most sets, so what lies between them is moved in blocks.
void Draft::remove_duplicates() {
  if (duplicates.empty()) return;
  std::reverse(duplicates.begin(), duplicates.end());
  for (size_t level = 0, removed = 0; level < set.first_state.size();
       set.first_state[level++] -= u32(removed))
    while (removed < duplicates.size() && duplicates[removed] < set.first_state[level]) ++removed;
  u32* first_arc = set.first_arc.data();
  u32 states = duplicates[0], arcs = first_arc[states];
  duplicates.push_back(u32(set.first_arc.size() - 1));
  for (size_t j = 1; j < duplicates.size(); ++j) {
    u32 from = duplicates[j - 1] + 1, count = duplicates[j] - from, start = first_arc[from];
    if (!count) continue;
    u32 moved = first_arc[from + count] - start;
    std::memmove(set.arcs.data() + arcs, set.arcs.data() + start, moved * sizeof(Arc));
    for (size_t s = 0; s < count; ++s) first_arc[states + s] = first_arc[from + s] - (start - arcs);
    states += count;
    arcs += moved;
    spend(moved);
  }
  first_arc[states] = arcs;
  set.first_arc.resize(states + 1);
  set.arcs.resize(arcs);
}

Natural count_by_arcs(const Automaton& set) {
  Tally tallies[2];
  tallies[set.length % 2] = Tally::one();
  for (size_t level = set.length; level--;)
    set.count_level(level, tallies[1 - level % 2], tallies[level % 2]);
  return tallies[0].total();
}

}  // namespace

Automaton build(Rule& rule, size_t length) {
  Report report(length);
  Draft draft;
  Automaton& set = draft.set;
  set.length = length;
  if (!draft.expand(rule, report)) return {};
  if (rule.has_dead_ends && !draft.remove_dead_states()) return {};
  std::optional<Natural> size = rule.size();
  // Sharing counts pays only if most states have a single arc.
  std::optional<Total> total;
  if (!size && 2 * set.arcs.size() <= 3 * set.states()) total.emplace();
  draft.find_duplicates(total ? &*total : nullptr);
  draft.remove_duplicates();
  // Once a small block is cut, malloc will not use it for the next such set, which pays for fresh pages.
  size_t room = std::min(rule.expected_arcs, kFewArcs);
  if (set.arcs.size() > room || set.arcs.size() < room - room / 4) set.arcs.shrink_to_fit();
  set.first_arc.shrink_to_fit();
  set.size = size ? std::move(*size) : total ? total->value() : count_by_arcs(set);
  return std::move(set);
}

Natural count_words(Rule& rule, size_t length) {
  Tally tallies[2] = {Tally::one(), {}};
  Buffer<Arc> arcs;
  Report report(length);
  u32 width = 1;
  for (size_t level = 0; level < length; ++level) {
    report.expanding(level, width);
    arcs.clear();
    width = rule.expand(level, arcs);
    tallies[1 - level % 2].sum_forward(tallies[level % 2], arcs, width);
  }
  return tallies[length % 2].total();
}

}  // namespace scatfact
