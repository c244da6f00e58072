// A row of a batch in about the time of reading w, when the deleted letters have few places to be.
#pragma once

#include <optional>

#include "complement/band.hpp"

namespace scatfact {

struct Summary {
  u64 embeddings, size, multiplicity;  // the last is that of the most frequent complement
};

// Keeps its working memory from one pair to the next.
class QuickSummarizer {
 public:
  // All zeros if u does not embed in w. Nothing if that takes more than a few steps, or a count is large.
  std::optional<Summary> summarize(Word w, Word u);
  // The first of the most frequent complements of the last pair, if that was summarized and has any.
  Word most_frequent() const { return best_; }

 private:
  bool explore(const Band& band, size_t level, size_t first_weight);

  size_t begin_ = 0, end_ = 0;  // the levels of the stretch being explored
  size_t steps_ = 0;
  Summary stretch_{};
  Buffer<u64> weights_;  // a stack, with the ways to each exit of each level so far
  Buffer<u32> word_, best_;
};

}  // namespace scatfact
