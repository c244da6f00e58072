// How often each event happened, on average over all alignments: what a channel is fitted to.
#pragma once

#include "strand/channel.hpp"

namespace scatfact::strand {

// Counts are whole numbers of this part of an event, so that their sum does not depend on the order.
constexpr u64 kOneEvent = 1 << 20;

// For pairs of a strand and a read, in the order of chance_index. A read that is junk counts for nothing.
std::vector<u64> count_events(const Channel& channel, const std::vector<std::pair<Bases, Bases>>& pairs);

}  // namespace scatfact::strand
