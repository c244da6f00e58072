#include "strand/channel.hpp"

#include <numeric>
#include <stdexcept>

namespace scatfact::strand {

namespace {

// A random read has each base with chance 1/4, and an N is any base.
float odds_of(const double* chances, int base) {
  return float(base == kUnknown ? std::accumulate(chances, chances + kBases, 0.0) : kBases * chances[base]);
}

void fill_lane(Odds& odds, int lane, const double* chances) {
  for (int last = 0; last < kLasts; last++, chances += kEvents) {
    odds.remove[last][lane] = float(chances[kDelete]);
    for (int base = 0; base <= kUnknown; base++) {
      odds.give[base][last][lane] = odds_of(chances + kGive, base);
      odds.insert[base][last][lane] = odds_of(chances + kInsert, base);
    }
  }
}

float gap_chance(const std::vector<double>& chances) {
  double insertion = 0, deletion = 0, places = 0;
  for (int table = 0; table < kTables; table++)
    for (int context = 0; context < kContexts; context++) {
      if (context % 5 == kOutside) continue;
      const double* row = &chances[chance_index(table, context, kMatched, 0)];
      insertion += odds_of(row + kInsert, kUnknown), deletion += row[kDelete], places++;
    }
  return float(std::clamp(std::min(insertion, deletion) / places, 1e-5, 0.02));
}

}  // namespace

Channel::Channel(const std::vector<double>& chances) : odds_(kPairs * 2) {
  if (chances.size() != kChances) throw std::invalid_argument("a channel has another number of chances");
  const float gap = gap_chance(chances);
  for (Odds& odds : odds_) odds.gap = gap;
  for (int pair = 0; pair < kPairs; pair++)
    for (bool at_end : {false, true})
      for (int letter = 0; letter < kBases; letter++)
        for (int table = 0; table < kTables; table++) {
          int context = next_context(pair, at_end ? kOutside : letter);
          fill_lane(odds_[pair * 2 + at_end], lane(letter, table),
                    &chances[chance_index(table, context, 0, 0)]);
        }
}

}  // namespace scatfact::strand
