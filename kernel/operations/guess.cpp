#include "operations/guess.hpp"

#include "operations/trail.hpp"

namespace scatfact {

namespace {

template <bool kForward>
Guess beam_search(Outlook& opposite, size_t count) {
  constexpr size_t kSpare = 2;
  struct Choice {
    double bound;
    size_t part;
    Trail::Step step;
  };
  const Band& band = opposite.units.band;
  Stepper<kForward, false> stepper(opposite.units);
  Vectors parts, next_parts;
  Buffer<Choice> choices(1, {}), next;
  Trail trail;
  Guess found{Buffer<u32>(band.levels()), {}, {}, {}};
  auto better = [](const Choice& a, const Choice& b) { return a.bound > b.bound; };
  parts.entries.push_back(stepper.start(band));
  parts.end_vector();
  for (size_t done = 0; done < band.levels();
       ++done, std::swap(parts, next_parts), std::swap(choices, next)) {
    Extent extent;
    for (const Choice& choice : choices) extent.add(parts[choice.part]);
    stepper.begin(done, extent.largest);
    auto [low, high] = stepper.reach(extent.low, extent.high);
    opposite.turn_to(stepper.step(), low, high);
    next_parts.clear();
    next.clear();
    for (u32 parent = 0; parent < choices.size(); ++parent) {
      spend(parts[choices[parent].part].size());
      stepper.move(parts[choices[parent].part], [&](Entries part) {
        double bound =
            done + 1 < band.levels() ? opposite.product(part, 0, HUGE_VAL) : stepper.total(part).value;
        next.push_back({bound, next_parts.size(), {parent, band.w[stepper.step() + part[0].i]}});
        next_parts.entries.append(part);
        next_parts.end_vector();
      });
    }
    if (!done)
      found.ceiling = {std::min_element(next.begin(), next.end(), better)->bound,
                       stepper.exponent() + opposite.exponent()};
    if (next.size() > count + kSpare) {
      std::nth_element(next.begin(), next.begin() + count + kSpare, next.end(), better);
      next.resize(count + kSpare);
    }
    if (done + 1 == band.levels()) sort_with_budget(next.begin(), next.end(), better);
    trail.add_level(next);
  }
  found.best = stepper.total(parts[choices[0].part]);
  if (choices.size() >= count) found.floor = stepper.total(parts[choices[count - 1].part]);
  trail.spell(0, found.word.data());
  if (!kForward) std::reverse(found.word.begin(), found.word.end());
  return found;
}

}  // namespace

Guess guess(Outlook& outlook, size_t count) {
  return outlook.of_suffixes ? beam_search<true>(outlook, count) : beam_search<false>(outlook, count);
}

}  // namespace scatfact
