#include "counting/multiplicity.hpp"

namespace scatfact {

Natural multiplicity(Word w, Word u, Word v) {
  if (w.size() != u.size() + v.size() || embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  Weights weights(band);
  for (size_t level = 0; level < v.size() && weights.size(); ++level)
    weights = Weights(band, level, weights, v[level]);
  return weights.last_ways();
}

MultiplicityCursor::MultiplicityCursor(Word w, Word u) : band_(w, u), word_(band_.levels()) {
  reach(0, Weights(band_));
}

void MultiplicityCursor::reach(size_t level, Weights weights) {
  Vector<u32> letters;
  if (level < band_.levels()) weights.next_letters(band_, level, letters);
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
      found.second.push_back(fork.weights.last_ways());
      forks_.pop_back();
      continue;
    }
    word_[level] = fork.letters.back();
    fork.letters.pop_back();
    Weights next(band_, level, fork.weights, word_[level]);
    if (fork.letters.empty()) forks_.pop_back();
    reach(level + 1, std::move(next));
  }
  return found;
}

}  // namespace scatfact
