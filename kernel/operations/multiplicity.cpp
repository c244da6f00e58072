#include "operations/multiplicity.hpp"

namespace scatfact {

Natural binomial(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  Vector<Natural> ways(u.size() + 1);
  ways[0] = Natural(1);
  for (size_t k = 0; k <= band.levels(); ++k) {
    progress.set(k, band.levels());
    // A cell keeps its ways when a letter is kept, unless it has only now come into the band.
    for (size_t i = band.lowest(k); i < band.highest(k); ++i) {
      if (band.matches(k, i)) ways[i + 1] += ways[i];
      if (i % 64 == 0) spend(64 * ways[i].limbs());
    }
    spend(ways[band.highest(k)].limbs());
  }
  return ways.back();
}

namespace {

// Appends the cells that u reaches from the last one, short of `stop`.
void advance(const Band& band, size_t level, Weights& weights, size_t stop) {
  while (weights.back().i + size_t{1} < stop && band.matches(level, weights.back().i)) {
    weights.push_back({weights.back().i + 1, weights.back().ways});
    spend(16 + weights.back().ways.limbs());
  }
}

}  // namespace

Weights first_weights(const Band& band) {
  Weights weights{{0, Natural(1)}};
  advance(band, 0, weights, SIZE_MAX);
  return weights;
}

Vector<u32> next_letters(const Band& band, size_t level, const Weights& weights) {
  Vector<u32> letters;
  letters.reserve(weights.size());
  for (const Weight& weight : weights)
    if (weight.i >= band.lowest(level + 1)) letters.push_back(band.w[level + weight.i]);
  sort_with_budget(letters.begin(), letters.end());
  letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
  return letters;
}

Weights next_weights(const Band& band, size_t level, const Weights& weights, u32 letter) {
  Weights next;
  next.reserve(std::min<size_t>(weights.size() + 1, 8));
  spend(weights.size());
  for (const Weight& weight : weights) {
    if (weight.i < band.lowest(level + 1) || band.w[level + weight.i] != letter) continue;
    if (!next.empty()) advance(band, level + 1, next, weight.i);
    bool joined = !next.empty() && next.back().i + 1 == weight.i && band.matches(level + 1, weight.i - 1);
    next.push_back(weight);
    if (joined) next.back().ways += next[next.size() - 2].ways;
    spend(16 + weight.ways.limbs());
  }
  if (!next.empty()) advance(band, level + 1, next, SIZE_MAX);
  return next;
}

Natural multiplicity(Word w, Word u, Word v) {
  if (w.size() != u.size() + v.size() || embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  Weights weights = first_weights(band);
  for (size_t level = 0; level < v.size() && !weights.empty(); ++level)
    weights = next_weights(band, level, weights, v[level]);
  return weights.empty() ? Natural() : weights.back().ways;
}

MultiplicityCursor::MultiplicityCursor(Word w, Word u) : band_(w, u), word_(band_.levels()) {
  reach(0, first_weights(band_));
}

void MultiplicityCursor::reach(size_t level, Weights weights) {
  Vector<u32> letters = level < band_.levels() ? next_letters(band_, level, weights) : Vector<u32>();
  std::reverse(letters.begin(), letters.end());
  forks_.push_back({level, std::move(weights), std::move(letters)});
}

Counted MultiplicityCursor::take(size_t count) {
  Counted found;
  while (!forks_.empty() && found.second.size() < count) {
    Fork& fork = forks_.back();
    size_t level = fork.level;
    if (level == band_.levels()) {
      found.first.append(word_);
      found.second.push_back(std::move(fork.weights.back().ways));
      forks_.pop_back();
      continue;
    }
    word_[level] = fork.letters.back();
    fork.letters.pop_back();
    Weights next = next_weights(band_, level, fork.weights, word_[level]);
    if (fork.letters.empty()) forks_.pop_back();
    reach(level + 1, std::move(next));
  }
  return found;
}

}  // namespace scatfact
