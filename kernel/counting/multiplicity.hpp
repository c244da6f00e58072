// Counting the embeddings of u in w by the complement that they leave.
#pragma once

#include <optional>

#include "counting/prefix_ways.hpp"

namespace scatfact {

Natural multiplicity(Word w, Word u, Word v);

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
