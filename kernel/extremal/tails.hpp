// |C(y,z)| for every tail y of one length and every z, with its maxima over blocks of tails.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "subsequences.hpp"
#include "word.hpp"

namespace extremal {

// The number of zc, given that of z. The empty word is 0, and shorter words come first.
inline std::uint32_t extended(std::uint32_t z, int letter, int letters) { return z * letters + letter + 1; }

class Tails {
 public:
  static constexpr int kFan = 16;
  using Size = std::uint8_t;

  // Tier 0 has an entry for each tail, and each later tier one for every kFan entries of the tier below.
  // The last has kFan entries. Tails with a common suffix are neighbours.
  struct Tier {
    std::size_t factors;         // how many z there are
    std::vector<Size> sizes;     // the largest |C(y,z)| in each block, at `place`
    std::vector<Count> mirrors;  // the last `rank` of a renamed reverse in each block

    // All z of kFan blocks lie together, since the search reads them together.
    std::size_t place(std::size_t block, std::size_t z) const {
      return (block / kFan * factors + z) * kFan + block % kFan;
    }
  };

  Tails(int letters, int length);

  int letters() const { return letters_; }
  int length() const { return length_; }
  const std::vector<Tier>& tiers() const { return tiers_; }
  const Word& tail(std::size_t index) const { return tails_[index]; }

  // The largest |C(y,z)| over all y, and all z of this length that begin with the word numbered `start`.
  Size reach(int length, std::uint32_t start) const { return reach_[start * (length_ + 1) + length]; }

  // The place of w's first `length()` letters among all words as long, in order.
  Count rank(const Word& w) const;

 private:
  void tabulate(Subsequences& y, std::size_t index, std::size_t weight);
  void add_tier();
  void find_reach();

  const int letters_, length_;
  std::size_t factors_ = 1;
  std::vector<Word> tails_;
  std::vector<Tier> tiers_;
  std::vector<Size> reach_;
};

}  // namespace extremal
