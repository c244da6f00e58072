// The most likely strand of some reads, by a beam search over its prefixes.
#pragma once

#include <optional>

#include "strand/channel.hpp"

namespace scatfact::strand {

struct Found {
  Buffer<std::uint8_t> strand;
  double confidence;      // its share of the odds of all strands that the beam reached
  std::vector<u32> junk;  // the reads that are more likely junk than of this strand
};

// All strands of one length are equally likely beforehand, and so are all lengths if none is given.
Found likeliest_strand(const Channel& channel, const std::vector<Bases>& reads, std::optional<size_t> length,
                       size_t width);

}  // namespace scatfact::strand
