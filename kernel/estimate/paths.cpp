#include "estimate/paths.hpp"

#include <cmath>

namespace scatfact {
namespace {

constexpr size_t kMostAtOnce = 4;  // stretches, which take most of the memory

// The members, and the cells that can climb to one.
u64 with_those_below(u64 members, u64 deletable) {
  for (int step = 1; step < 64; deletable &= deletable >> step, step *= 2)
    members |= members >> step & deletable;
  return members;
}

}  // namespace

Paths::Paths(Word w, Word u, size_t window)
    : grid(w, u),
      window_((u64{2} << window) - 1),
      stride_(size_t(std::sqrt(double(w.size()))) + 1),
      borders_((w.size() + stride_ - 1) / stride_ + 1) {
  Stretch stretch;
  size_t done = 0;
  auto report = [&] { progress.set(++done, 3 * stretches()); };

  borders_.back().threats.push_back(1);
  for (size_t index = stretches(); index--; report()) {
    find_threats(index, stretch.threats);
    size_t height = grid.height(position(index));
    borders_[index].threats.append({stretch.threats.end() - height, height});
  }

  borders_[0].column.rivals.assign(kStart + 1, 0);
  for (u32 first : {kStart, kStart + 1}) borders_[0].column.first.push_back(first);
  for (size_t index = 0; index < stretches(); ++index, report()) {
    borders_[index + 1].column = expand(index, stretch);
    states_ += stretch.states.size();
  }

  // Nothing is above the last cell, so it has one state.
  for (Rough weight : {Rough{0}, kRoughOne}) borders_.back().weights.push_back(weight);
  Crew crew(std::min(kMostAtOnce, 1 + states_ / kStatesPerThread));
  Vector<Stretch> batch(crew.size());
  batch[0] = std::move(stretch);
  for (size_t end = stretches(), count; (count = std::min(end, batch.size())); end -= count) {
    crew.share(count, [&](size_t j, size_t) { expand(end - 1 - j, batch[j]); });
    for (size_t j = 0; j < count; ++j, report()) {
      weigh(end - 1 - j, batch[j]);
      for (size_t state = 0; state < batch[j].starts[1]; ++state)
        borders_[end - 1 - j].weights.push_back(batch[j].states[state].weight);
    }
  }
}

void Paths::load(Crew& crew, size_t first, Vector<Stretch>& batch) const {
  batch.resize(std::min({kMostAtOnce, crew.size(), stretches() - first}));
  crew.share(batch.size(), [&](size_t j, size_t) {
    expand(first + j, batch[j]);
    weigh(first + j, batch[j]);
  });
}

// For each cell of the stretch, from the last position back: bit d tells that a path from the cell can still
// climb to a rival that is d above it. Forgetting the other rivals changes no path's fate, and joins states.
void Paths::find_threats(size_t index, Buffer<u64>& threats) const {
  threats.clear();
  threats.append(borders_[index + 1].threats);
  for (size_t p = position(index + 1); p-- > position(index); spend(4 * grid.height(p))) {
    u64* here = threats.extend(grid.height(p));
    const u64* next = here - grid.height(p + 1);
    u64 same_letter = grid.same_letter(p);
    for (size_t i = grid.lowest(p), lowest_next = grid.lowest(p + 1); i <= grid.highest(p); ++i) {
      u64 found = 1;
      if (grid.can_delete(p, i)) found |= next[i + 1 - lowest_next] << 1;
      if (grid.can_keep(p, i))
        found |= same_letter & with_those_below(next[i - lowest_next], grid.deletable(p + 1, i));
      *here++ = found & window_;
    }
  }
}

// Makes the states of the stretch without their weights, and returns those of its last position.
Paths::Column Paths::expand(size_t index, Stretch& stretch) const {
  stretch.begin = position(index);
  stretch.end = position(index + 1);
  stretch.states.clear();
  stretch.starts.assign(1, 0);
  find_threats(index, stretch.threats);
  const u64* threats = stretch.threats.end() - grid.height(stretch.begin);
  Column columns[2];
  Slots slots;
  for (size_t p = stretch.begin;; ++p) {
    const Column& from = p == stretch.begin ? borders_[index].column : columns[p % 2];
    State* states = stretch.states.extend(from.rivals.size());
    std::fill_n(states, from.rivals.size(), State{{kDeadEnd, kDeadEnd}, 0});
    stretch.starts.push_back(stretch.states.size());
    if (p == stretch.end) return std::move(columns[p % 2]);
    threats -= grid.height(p + 1);
    step(p, from, threats, states, columns[1 - p % 2], slots);
  }
}

// Gives the states of position p their successors. The threats are those of position p + 1.
void Paths::step(size_t p, const Column& from, const u64* threats, State* states, Column& to,
                 Slots& slots) const {
  constexpr size_t kMostStates = size_t{1} << 31;
  if (from.rivals.size() >= kMostStates) throw LimitReached{"states in one level", double(kMostStates)};
  to.rivals.resize(2 * from.rivals.size());
  to.first.assign(1, kStart);
  u64 same_letter = grid.same_letter(p);
  size_t lowest = grid.lowest(p), work = 0;
  for (size_t i = grid.lowest(p + 1); i <= grid.highest(p + 1); ++i) {
    // The states of cell (p, i - 1) are followed by those of (p, i). Either may be missing.
    u32 here = from.first[i - lowest], below = i > lowest ? from.first[i - lowest - 1] : here;
    u32 above = i <= grid.highest(p) ? from.first[i - lowest + 1] : here;
    u32 first = to.first.back(), count = 0;
    u64 *found = to.rivals.data() + first, threat = *threats++;
    Slots::View table = slots.reset(above - below);
    auto state_of = [&](u64 rivals) {
      found[count] = rivals &= threat;
      u32 number =
          table.find(rivals * kGoldenRatio, count, [&](u32 other) { return found[other] == rivals; });
      count += number == count;
      return first + number;
    };
    if (here < above) {
      u64 passed_over = closure(1, grid.deletable(p, i)) & window_ & ~u64{1};
      u64 deletable = grid.deletable(p + 1, i);
      for (u32 state = here; state < above; ++state)
        states[state].next[0] =
            state_of(closure((from.rivals[state] | passed_over) & same_letter, deletable));
    }
    if (below < here && grid.can_delete(p, i - 1))
      for (u32 state = below; state < here; ++state)
        if (!(from.rivals[state] & 2)) states[state].next[1] = state_of(from.rivals[state] >> 1);
    to.first.push_back(first + count);
    if ((work += 8 + above - below) > 4096) spend(std::exchange(work, 0));
  }
  spend(work);
  to.rivals.resize(to.first.back());
}

void Paths::weigh(size_t index, Stretch& stretch) const {
  size_t last = stretch.end - stretch.begin;
  State* next = &stretch.states[stretch.starts[last]];
  const Buffer<Rough>& weights = borders_[index + 1].weights;
  for (size_t state = 0; state < weights.size(); ++state) next[state].weight = weights[state];
  for (size_t j = last; j--;) {
    State* here = &stretch.states[stretch.starts[j]];
    for (State* state = here; state < next; ++state)
      state->weight = rough_sum(next[state->next[0]].weight, next[state->next[1]].weight);
    spend(next - here);
    next = here;
  }
}

}  // namespace scatfact
