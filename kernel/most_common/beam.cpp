#include "most_common/beam.hpp"

#include "most_common/prefix_history.hpp"

namespace scatfact {

namespace {

template <bool kForward>
BeamResult beam_search(Bounds& opposite, size_t count) {
  constexpr size_t kSpare = 2;
  struct Choice {
    double bound;
    size_t part;
    PrefixHistory::Step step;
  };
  const Band& band = opposite.units.band;
  FloatWays<kForward, false> ways(opposite.units);
  Vectors parts, next_parts;
  Buffer<Choice> choices(1, {}), next;
  PrefixHistory history;
  BeamResult found{Buffer<u32>(band.levels()), {}, {}, {}};
  auto better = [](const Choice& a, const Choice& b) { return a.bound > b.bound; };
  parts.entries.push_back(ways.start(band));
  parts.end_vector();
  for (size_t done = 0; done < band.levels();
       ++done, std::swap(parts, next_parts), std::swap(choices, next)) {
    Extent extent;
    for (const Choice& choice : choices) extent.add(parts[choice.part]);
    ways.begin(done, extent.largest);
    auto [low, high] = ways.reach(extent.low, extent.high);
    opposite.turn_to(ways.step(), low, high);
    next_parts.clear();
    next.clear();
    for (u32 parent = 0; parent < choices.size(); ++parent) {
      spend(parts[choices[parent].part].size());
      ways.move(parts[choices[parent].part], [&](Entries part) {
        double bound =
            done + 1 < band.levels() ? opposite.product(part, 0, HUGE_VAL) : ways.total(part).value;
        next.push_back({bound, next_parts.size(), {parent, band.w[ways.step() + part[0].i]}});
        next_parts.entries.append(part);
        next_parts.end_vector();
      });
    }
    if (!done)
      found.ceiling = {std::min_element(next.begin(), next.end(), better)->bound,
                       ways.exponent() + opposite.exponent()};
    if (next.size() > count + kSpare) {
      std::nth_element(next.begin(), next.begin() + count + kSpare, next.end(), better);
      next.resize(count + kSpare);
    }
    if (done + 1 == band.levels()) sort_with_budget(next.begin(), next.end(), better);
    history.add_level(next);
  }
  found.best = ways.total(parts[choices[0].part]);
  if (choices.size() >= count) found.floor = ways.total(parts[choices[count - 1].part]);
  history.spell(0, found.word.data());
  if (!kForward) std::reverse(found.word.begin(), found.word.end());
  return found;
}

}  // namespace

BeamResult beam_search(Bounds& bounds, size_t count) {
  return bounds.of_suffixes ? beam_search<true>(bounds, count) : beam_search<false>(bounds, count);
}

}  // namespace scatfact
