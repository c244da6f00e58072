// Steers a beam to a known length, which would otherwise count only at the strand's last letter.
#pragma once

#include <array>
#include <optional>

#include "strand/rows.hpp"
#include "strand/scaled.hpp"

namespace scatfact::strand {

// On course, a prefix has used the same share of each read as of the length. The rest of the strand must
// make up for any lead or lag by gaps, and their sum is about normal, with a variance for each letter left.
class Course {
 public:
  Course(const std::vector<Bases>& reads, std::optional<size_t> length) : length_(length.value_or(0)) {
    std::vector<size_t> sizes;
    for (Bases read : reads)
      if (length && 3 * read.size() > 2 * length_ && 2 * read.size() < 3 * length_)
        sizes.push_back(read.size());
    if (sizes.empty()) return;
    std::nth_element(sizes.begin(), sizes.begin() + sizes.size() / 2, sizes.end());
    for (size_t read = 0; read < reads.size(); read++) {
      const double size = double(reads[read].size()), excess = size - double(sizes[sizes.size() / 2]);
      if (excess * excess <= size) guides_.push_back({read, float(size / double(length_))});
    }
    all_guide_ = guides_.size() == reads.size();
  }

  // What the four prefixes of so many letters, whose rows start here, are likely to lose yet, in ranks.
  SCATFACT_INLINE std::array<std::int64_t, kBases> costs(const Rows& rows, size_t first_row,
                                                         size_t letters) const {
    std::array<std::int64_t, kBases> costs = {};
    if (guides_.empty()) return costs;
    float leads[kBases] = {}, weights[kBases] = {};
    for (auto [read, pace] : guides_) {
      const Row& row = rows[first_row + read];
      for (int next = 0; next < kBases; next++) {
        const float weight = 1 - row.junk / row.gain[next];
        weights[next] += weight, leads[next] += weight * (row.used[next] - pace * float(letters));
      }
    }
    const double steepness =
        kBitsOfLead * Scaled::kBit * double(guides_.size()) / double(length_ - letters + kSlack);
    for (int next = 0; next < kBases; next++) {
      const double lead = leads[next] / (weights[next] + kJunk);
      const bool gave_up = all_guide_ && weights[next] < 0.5f;  // junk is no way out of the cost
      costs[next] = std::int64_t(gave_up ? kMost : std::min(steepness * lead * lead, kMost));
    }
    return costs;
  }

 private:
  static constexpr double kBitsOfLead = 12;  // log2(e) / (2 variance), for a variance of 0.06
  static constexpr size_t kSlack = 10;  // letters: near the end, a gap is likelier than the normal law has it
  static constexpr double kMost = 1e18;

  // A read of about the median size. One that is cut short, or has a long gap, keeps no steady pace.
  struct Guide {
    size_t read;
    float pace;  // bases a letter
  };

  const size_t length_;
  std::vector<Guide> guides_;
  bool all_guide_ = false;
};

}  // namespace scatfact::strand
