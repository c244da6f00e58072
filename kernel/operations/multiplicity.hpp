// Counting the embeddings of u in w: all of them, and by the complement that they leave.
#pragma once

#include <optional>

#include "operations/band.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

Natural binomial(Word w, Word u);
Natural multiplicity(Word w, Word u, Word v);

// For a prefix of k letters of a complement: in how many ways w[:k+i] splits into it and u[:i].
struct Weight {
  u32 i;
  Natural ways;
};
using Weights = Vector<Weight>;  // by increasing i, without zeros, and within the band

Weights first_weights(const Band& band);
// The letters that can follow the prefix, in order.
Vector<u32> next_letters(const Band& band, size_t level, const Weights& weights);
Weights next_weights(const Band& band, size_t level, const Weights& weights, u32 letter);

// Complements end to end, and the multiplicity of each.
using Counted = std::pair<Buffer<u32>, std::vector<Natural>>;

// Lists the complements in order. u must embed in w, and both must outlive the cursor.
class MultiplicityCursor {
 public:
  MultiplicityCursor(Word w, Word u);
  Counted take(size_t count);

 private:
  struct Fork {
    size_t level;
    Weights weights;
    Vector<u32> letters;  // those not yet tried, the next one last
  };
  void reach(size_t level, Weights weights);

  Band band_;
  Vector<Fork> forks_;
  Buffer<u32> word_;
};

// The best complement that a search has met, which outlasts a search that is stopped.
struct BestSoFar {
  Buffer<u32> word;
  std::optional<Natural> multiplicity;
};

// The `count` complements with the most embeddings, ties in order.
Counted most_common(Word w, Word u, size_t count, BestSoFar* best = nullptr);

}  // namespace scatfact
