// The complements with the most embeddings. All prefixes grow level by level with exact counts, and one is
// dropped only when enough others are sure to beat it, or when its bound falls short of complements already
// found. Where that leaves too many, the bounds are first made tight in floating point (see bounds.hpp).
#include <numeric>

#include "counting/multiplicity.hpp"
#include "most_common/beam.hpp"
#include "most_common/prefix_history.hpp"

namespace scatfact {
namespace {

struct Prefix {
  Weights weights;
  PrefixHistory::Step step;
};
using Prefixes = Vector<Prefix>;  // in the order of their words

int compare_cells(const Weights& a, const Weights& b) {
  if (a.size() != b.size()) return a.size() < b.size() ? -1 : 1;
  for (size_t j = 0; j < a.size(); ++j)
    if (a.cell(j) != b.cell(j)) return a.cell(j) < b.cell(j) ? -1 : 1;
  return 0;
}

// Whether every complement that starts with b loses to the one that starts with a. Their cells are the same.
bool beats(const Weights& a, const Weights& b, bool a_is_earlier) {
  for (size_t j = 0; j < a.size(); ++j)
    if (a.compare(j, b, j) < !a_is_earlier) return false;
  return true;
}

Vector<u32> indices(size_t count) {
  Vector<u32> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void drop_empty(Prefixes& prefixes) {
  auto empty = [](const Prefix& prefix) { return !prefix.weights.size(); };
  prefixes.erase(std::remove_if(prefixes.begin(), prefixes.end(), empty), prefixes.end());
}

// The group's prefixes have the same cells, and none beats an earlier one.
void empty_beaten(Prefixes& prefixes, Span<u32> group, size_t count) {
  struct Rival {
    u32 prefix, losses;
  };
  Vector<Rival> rivals;
  rivals.reserve(group.size());
  for (u32 prefix : group) {
    Weights& weights = prefixes[prefix].weights;
    // What beats a rival beats this prefix too, which ends most searches after a step or two.
    size_t lost = 0, winners = 0, left = rivals.size();
    while (lost < count && lost < winners + left) {
      Rival rival = rivals[--left];
      if (beats(prefixes[rival.prefix].weights, weights, rival.prefix < prefix))
        lost = std::max(lost, ++winners + rival.losses);
    }
    spend(weights.size() + 4 * (rivals.size() - left));
    if (lost < count)
      rivals.push_back({prefix, u32(lost)});
    else
      weights.erase_cells([](u32) { return true; });
  }
}

// Drops each prefix that `count` others beat.
void drop_beaten(Prefixes& prefixes, size_t count) {
  if (prefixes.size() <= count) return;
  Vector<u32> order = indices(prefixes.size());
  sort_with_budget(order.begin(), order.end(), [&](u32 first, u32 second) {
    const Weights &a = prefixes[first].weights, &b = prefixes[second].weights;
    if (a.size() > 64) spend(a.size());
    if (int sign = compare_cells(a, b)) return sign < 0;
    for (size_t j = 0; j < a.size(); ++j)
      if (int sign = a.compare(j, b, j)) return sign > 0;
    return first < second;
  });
  for (size_t begin = 0, end = 0; begin < order.size(); begin = end) {
    const Weights& first = prefixes[order[begin]].weights;
    while (++end < order.size() && !compare_cells(first, prefixes[order[end]].weights)) spend(first.size());
    if (end - begin > count) empty_beaten(prefixes, {&order[begin], end - begin}, count);
  }
  drop_empty(prefixes);
}

// Drops the cells, and then the prefixes, from which no complement reaches the floor.
class Pruner {
 public:
  Pruner(Bounds& suffixes, Scaled floor) : suffixes_(suffixes), band_(suffixes.units.band), floor_(floor) {}

  void operator()(size_t level, Prefixes& prefixes) {
    u32 first = band_.lowest(level + 1), low = ~u32{0}, high = 0;
    for (const Prefix& prefix : prefixes) {
      low = std::min(low, prefix.weights.cell(0));
      high = std::max(high, prefix.weights.cell(prefix.weights.size() - 1));
    }
    suffixes_.turn_to(level, std::max(low, first), high);
    for (Prefix& prefix : prefixes) {
      prefix.weights.erase_cells([&](u32 i) { return i < first || !suffixes_.most(i); });
      prefix.weights.next_letters(band_, level, letters_);
      for (u32 letter : letters_)
        if (is_hopeless(level, prefix.weights, letter))
          prefix.weights.erase_cells([&](u32 i) { return band_.w[level + i] == letter; });
    }
    drop_empty(prefixes);
  }

 private:
  bool is_hopeless(size_t level, const Weights& weights, u32 letter) {
    part_.clear();
    for (size_t j = 0; j < weights.size(); ++j) {
      u32 i = weights.cell(j);
      if (band_.w[level + i] != letter) continue;
      std::int64_t unit = floor_.exponent - suffixes_.exponent() - suffixes_.units.exponent(level + 1, i);
      part_.push_back({i, std::max(weights.rounded(j).in_units_of(unit), kTiny)});
    }
    return suffixes_.product(part_, floor_.value, floor_.value) < floor_.value;
  }

  Bounds& suffixes_;
  const Band& band_;
  Scaled floor_;
  Vector<u32> letters_;
  Buffer<Entry> part_;
};

// Calls thin(level, prefixes) on each level but the last, and gives up when that returns false.
template <class Thin>
std::optional<Counted> search(const Band& band, size_t count, Thin thin) {
  Prefixes prefixes, next;
  prefixes.push_back({Weights(band), {}});
  PrefixHistory history;
  Vector<u32> letters;
  for (size_t level = 0; level < band.levels(); ++level, std::swap(prefixes, next)) {
    progress.set(level, band.levels());
    next.clear();
    for (u32 parent = 0; parent < prefixes.size(); ++parent) {
      prefixes[parent].weights.next_letters(band, level, letters);
      for (u32 letter : letters)
        next.push_back({Weights(band, level, prefixes[parent].weights, letter), {parent, letter}});
    }
    if (level + 1 < band.levels() && !thin(level + 1, next)) return std::nullopt;
    history.add_level(next);
  }
  Vector<u32> order = indices(prefixes.size());
  sort_with_budget(order.begin(), order.end(), [&](u32 first, u32 second) {
    const Weights &a = prefixes[first].weights, &b = prefixes[second].weights;
    int sign = a.compare(a.size() - 1, b, b.size() - 1);
    return sign ? sign > 0 : first < second;
  });
  order.resize(std::min(count, order.size()));
  Counted best;
  for (u32 prefix : order) {
    best.second.push_back(prefixes[prefix].weights.last_ways());
    history.spell(prefix, best.first.extend(band.levels()));
  }
  return best;
}

// Settles what has few prefixes, such as a read with a few deletions, in less time than bounds would take.
std::optional<Counted> search_unaided(const Band& band, size_t count) {
  constexpr size_t kFew = 16;
  size_t work = 0, patience = band.cells() / 256 + 2 * band.w.size() + 1024;
  return search(band, count, [&](size_t, Prefixes& prefixes) {
    if (prefixes.size() > kFew) drop_beaten(prefixes, count);
    for (size_t j = 1; j < prefixes.size(); ++j) work += prefixes[j].weights.size();
    return work < patience;
  });
}

std::optional<Counted> search_above(Scaled floor, Bounds& suffixes, size_t count, double most_prefixes) {
  Pruner prune(suffixes, floor);
  return search(suffixes.units.band, count, [&](size_t level, Prefixes& prefixes) {
    prune(level, prefixes);
    drop_beaten(prefixes, count);
    return (most_prefixes -= double(prefixes.size())) > 0;
  });
}

// Whether the bounds leave little room above the best complement, beside the room that the others need.
bool is_tight(Scaled floor, Scaled best, Scaled ceiling) {
  constexpr double kBits = 0.3;
  return !floor.value || ceiling.log2() - best.log2() < kBits + (best.log2() - floor.log2()) / 2;
}

void offer(BestSoFar& best, const Band& band, Buffer<u32> word) {
  Natural ways = multiplicity(band.w, band.u, word);
  if (!best.multiplicity || ways.compare(*best.multiplicity) > 0) best = {std::move(word), std::move(ways)};
}

}  // namespace

Counted most_common(Word w, Word u, size_t count, BestSoFar* best) {
  if (!count || embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  if (auto found = search_unaided(band, count)) return std::move(*found);

  constexpr double kFirstTolerance = 1.0 / 32, kLeastTolerance = 1e-9;
  const double margin = 1 - double(w.size() + 8) * 0x1p-50;  // docs/design.md shows that this is enough
  CellUnits units(band);
  auto bounds = std::make_unique<Bounds>(units);
  Scaled floor, record;
  bool tight = false;
  for (double tolerance = kFirstTolerance;; tolerance /= 2.5) {
    if (!tight) {
      BeamResult found = beam_search(*bounds, count);
      floor = std::max(floor, {found.floor.value * margin, found.floor.exponent});
      if (best && record < found.best) offer(*best, band, std::move(found.word));
      record = std::max(record, found.best);
      tight = is_tight(floor, record, found.ceiling);
    }
    bool last = tolerance < kLeastTolerance;
    if (bounds->of_suffixes && (tight || last)) {
      // Going on is not worth much more than tighter bounds would cost.
      double patience = 4 * (double(count) + 2) * double(band.levels()) + double(bounds->work) / 256;
      auto found = search_above(floor, *bounds, count, last ? HUGE_VAL : patience);
      if (found) return std::move(*found);
      tight = false;
    }
    bounds = std::make_unique<Bounds>(*bounds, floor, tolerance);
  }
}

}  // namespace scatfact
