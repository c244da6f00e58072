// How a read comes from a strand: a pair hidden Markov model, as reads/channel.py describes it.
#pragma once

#include "runtime/buffer.hpp"

namespace scatfact::strand {

using Bases = Span<std::uint8_t>;  // 0 to 3, and in a read also kUnknown

constexpr int kBases = 4;
constexpr int kUnknown = 4;  // an N in a read
constexpr int kOutside = 4;  // in a context, a place before or after the strand
constexpr int kTables = 2;   // each read follows one of them

// A context is a letter of the strand and the two before it, as a number in base 5.
constexpr int kContexts = 125, kBeforeStrand = kContexts - 1;
inline int next_context(int context, int letter) { return (context * 5 + letter) % kContexts; }

// Errors come in bursts, so a match is only kResumed if the base before it differs from the letter before.
enum Last { kMatched, kSubstituted, kDeleted, kInserted, kResumed, kLasts };
// The base is added to kGive and kInsert. After the strand, kDelete ends the read.
enum Event { kGive = 0, kInsert = 4, kDelete = 8, kEvents };
// The last event, if the last of `used` bases was given for the context's last letter.
// A read starts as after a match.
inline Last last_at(int context, Bases read, size_t used) {
  auto differs = [&](int letter, size_t back) {
    const int base = used >= back ? read[used - back] : kUnknown;
    return (base != letter) & (base != kUnknown);
  };
  static constexpr Last kByDifferences[2][2] = {{kMatched, kResumed}, {kSubstituted, kSubstituted}};
  return kByDifferences[differs(context % 5, 1)][differs(context / 5 % 5, 2)];
}

constexpr size_t kChances = kTables * kContexts * kLasts * kEvents;
inline size_t chance_index(int table, int context, int last, int event) {
  return ((table * kContexts + context) * kLasts + last) * kEvents + event;
}

// A value for each next letter of the strand and each table.
typedef float Lanes __attribute__((vector_size(32), aligned(4)));
inline int lane(int letter, int table) { return letter * kTables + table; }

// The chances at one place of a strand, as odds against a read of random bases.
struct Odds {
  Lanes give[kBases + 1][kLasts], insert[kBases + 1][kLasts];  // by the read's base
  Lanes remove[kLasts];
  float gap;  // the whole channel's mean chance of the rarer kind of gap
};

class Channel {
 public:
  explicit Channel(const std::vector<double>& chances);  // in the order of chance_index
  // The odds after the last letter of the context: for the four next letters, or in all lanes for the end.
  const Odds& after(int context, bool at_end) const { return odds_[context % kPairs * 2 + at_end]; }

 private:
  static constexpr int kPairs = kContexts / 5;
  std::vector<Odds> odds_;
};

}  // namespace scatfact::strand
