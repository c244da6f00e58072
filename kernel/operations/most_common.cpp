// The complements with the most embeddings. All prefixes grow level by level, and one is dropped only when
// enough others are sure to beat it, or when its bound falls short of complements already found.
#include <cmath>
#include <numeric>
#include <optional>

#include "operations/multiplicity.hpp"
#include "runtime/interner.hpp"

namespace scatfact {
namespace {

constexpr double kLogZero = -HUGE_VAL;

double log_sum(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == kLogZero ? a : a + std::log2(1 + std::exp2(b - a));
}

// For each cell, log2 of a bound on the ways to go on from it with a kept letter and any one suffix. The
// bound lets every later cell choose its own best suffix.
class Bounds {
 public:
  explicit Bounds(const Band& band) : band_(band), row_(band.levels() + 1) {
    size_t cells = 0;
    for (size_t k = 0; k <= band.levels(); ++k) {
      row_[k] = cells - band.lowest(k);
      cells += band.highest(k) - band.lowest(k) + 1;
    }
    logs_.assign(cells, kLogZero);
    logs_[row_.back() + band.u.size()] = 0;
    Buffer<u32> alphabet = alphabet_of(band.w), ranks;
    for (u32 letter : band.w) ranks.push_back(rank_in(alphabet, letter));
    Buffer<double> by_letter(alphabet.size(), kLogZero);
    for (size_t k = band.levels(); k > 0; --k) {
      // Along a run of matches, u may advance first: sum over the cells that then keep the same letter.
      double best = kLogZero;
      size_t run_end = band.highest(k) + 1;
      auto forget = [&](size_t from) {
        for (; run_end > from; --run_end)
          if (k < band.levels()) by_letter[ranks[k + run_end - 1]] = kLogZero;
        best = kLogZero;
      };
      for (size_t i = band.highest(k) + 1; i-- > band.lowest(k);) {
        if (!band.matches(k, i)) forget(i + 1);
        double here = logs_[row_[k] + i];
        if (k < band.levels()) here = by_letter[ranks[k + i]] = log_sum(by_letter[ranks[k + i]], here);
        best = std::max(best, here);
        if (i <= band.highest(k - 1)) logs_[row_[k - 1] + i] = best;
      }
      forget(band.lowest(k));
      spend(8 * size_t{band.highest(k) - band.lowest(k)});
    }
  }

  double of(size_t level, const Weights& weights) const {
    if (level == band_.levels()) return weights.back().ways.log2();
    Vector<u32> letters = next_letters(band_, level, weights);
    Vector<double> sums(letters.size(), kLogZero);
    for (const Weight& weight : weights) {
      if (weight.i < band_.lowest(level + 1)) continue;
      double& sum = sums[rank_in(letters, band_.w[level + weight.i])];
      sum = log_sum(sum, weight.ways.log2() + logs_[row_[level] + weight.i]);
    }
    return *std::max_element(sums.begin(), sums.end());
  }

 private:
  const Band& band_;
  Buffer<size_t> row_;
  Buffer<double> logs_;
};

struct Step {
  u32 parent, letter;
};

struct Prefix {
  Weights weights;
  Step step;
  double bound;
};

// Whether every complement that starts with b loses to the one that starts with a. Their cells are the same.
bool beats(const Weights& a, const Weights& b, bool a_is_earlier) {
  for (size_t j = 0; j < a.size(); ++j)
    if (a[j].ways.compare(b[j].ways) < !a_is_earlier) return false;
  return true;
}

void keep_only(Vector<Prefix>& prefixes, Vector<u32>& kept) {
  sort_with_budget(kept.begin(), kept.end());
  for (size_t j = 0; j < kept.size(); ++j)
    if (j != kept[j]) prefixes[j] = std::move(prefixes[kept[j]]);
  prefixes.resize(kept.size());
}

Vector<u32> indices(size_t count) {
  Vector<u32> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void drop_beaten(Vector<Prefix>& prefixes, size_t count) {
  if (prefixes.size() <= count) return;
  Interner supports;
  Buffer<u64> cells;
  Buffer<u32> group;
  for (const Prefix& prefix : prefixes) {
    cells.clear();
    for (const Weight& weight : prefix.weights) cells.push_back(weight.i);
    group.push_back(supports.intern(cells));
    spend(cells.size());
  }
  Vector<u32> order = indices(prefixes.size()), kept, losses;
  sort_with_budget(order.begin(), order.end(), [&](u32 a, u32 b) {
    if (group[a] != group[b]) return group[a] < group[b];
    for (size_t j = 0; j < prefixes[a].weights.size(); ++j)
      if (int sign = prefixes[a].weights[j].ways.compare(prefixes[b].weights[j].ways)) return sign > 0;
    return a < b;
  });
  size_t group_start = 0;
  for (u32 prefix : order) {
    if (!kept.empty() && group[kept.back()] != group[prefix]) group_start = kept.size();
    // What beats a rival beats this prefix too, which ends most searches after a step or two.
    size_t lost = 0, winners = 0, rival = kept.size();
    for (; lost < count && lost < winners + rival - group_start; --rival)
      if (beats(prefixes[kept[rival - 1]].weights, prefixes[prefix].weights, kept[rival - 1] < prefix))
        lost = std::max(lost, ++winners + losses[rival - 1]);
    spend(4 * (kept.size() - rival));
    if (lost >= count) continue;
    kept.push_back(prefix);
    losses.push_back(u32(lost));
  }
  keep_only(prefixes, kept);
}

void keep_most_promising(Vector<Prefix>& prefixes, size_t count) {
  if (prefixes.size() <= count) return;
  Vector<u32> kept = indices(prefixes.size());
  std::nth_element(kept.begin(), kept.begin() + count, kept.end(),
                   [&](u32 a, u32 b) { return prefixes[a].bound > prefixes[b].bound; });
  kept.resize(count);
  keep_only(prefixes, kept);
}

// Calls thin(level, prefixes) on each level, and gives up when that returns false.
template <class Thin>
std::optional<Counted> search(const Band& band, size_t count, Thin thin) {
  Vector<Prefix> prefixes{{first_weights(band), {}, 0}}, next;
  Buffer<Step> steps;
  Buffer<size_t> first_step;
  for (size_t level = 0; level < band.levels(); ++level, std::swap(prefixes, next)) {
    progress.set(level, band.levels());
    next.clear();
    for (u32 parent = 0; parent < prefixes.size(); ++parent)
      for (u32 letter : next_letters(band, level, prefixes[parent].weights))
        next.push_back({next_weights(band, level, prefixes[parent].weights, letter), {parent, letter}, 0});
    if (!thin(level + 1, next)) return std::nullopt;
    first_step.push_back(steps.size());
    for (const Prefix& prefix : next) steps.push_back(prefix.step);
  }
  Vector<u32> order = indices(prefixes.size());
  sort_with_budget(order.begin(), order.end(), [&](u32 a, u32 b) {
    int sign = prefixes[a].weights.back().ways.compare(prefixes[b].weights.back().ways);
    return sign ? sign > 0 : a < b;
  });
  order.resize(std::min(count, order.size()));
  Counted best;
  for (u32 prefix : order) {
    best.second.push_back(std::move(prefixes[prefix].weights.back().ways));
    u32* word = best.first.extend(band.levels());
    for (size_t level = band.levels(); level--; prefix = steps[first_step[level] + prefix].parent)
      word[level] = steps[first_step[level] + prefix].letter;
    spend(band.levels());
  }
  return best;
}

}  // namespace

Counted most_common(Word w, Word u, size_t count, BestSoFar* best) {
  constexpr size_t kFew = 16, kWorthBounds = 256, kBeam = 64;
  if (!count || embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  auto unaided = search(band, count, [&](size_t, Vector<Prefix>& prefixes) {
    if (prefixes.size() > kFew) drop_beaten(prefixes, count);
    return prefixes.size() <= kWorthBounds;
  });
  if (unaided) return std::move(*unaided);

  Bounds bounds(band);
  auto thin = [&](double floor, size_t beam) {
    return [&, floor, beam](size_t level, Vector<Prefix>& prefixes) {
      for (Prefix& prefix : prefixes) prefix.bound = bounds.of(level, prefix.weights);
      auto hopeless = [&](const Prefix& prefix) { return prefix.bound < floor; };
      prefixes.erase(std::remove_if(prefixes.begin(), prefixes.end(), hopeless), prefixes.end());
      drop_beaten(prefixes, count);
      keep_most_promising(prefixes, beam);
      return true;
    };
  };
  if (best) {
    Counted first = *search(band, 1, thin(kLogZero, 4));
    *best = {std::move(first.first), std::move(first.second[0])};
  }
  Counted guess = *search(band, count, thin(kLogZero, count + kBeam));
  if (guess.second.size() < count) return guess;  // then no level was ever cut
  // Far more than the rounding errors of |w| sums of logarithms, each at most |w|.
  double slack = 1e-9 + 1e-14 * double(w.size()) * double(w.size());
  return *search(band, count, thin(guess.second.back().log2() - slack, SIZE_MAX));
}

}  // namespace scatfact
