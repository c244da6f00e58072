#include "strand/events.hpp"

#include <array>

#include "strand/rows.hpp"

namespace scatfact::strand {

namespace {

// The forward sums are the rows of the search. The backward sums meet them here, cell by cell.
class Counter {
 public:
  explicit Counter(const Channel& channel) : channel_(channel), counts_(kChances) {}
  std::vector<u64>& counts() { return counts_; }

  void add(Bases strand, Bases read) {
    rows_.clear(), contexts_.clear();
    rows_.start(), contexts_.push_back(kBeforeStrand);
    for (size_t i = 0; i <= strand.size(); i++) {
      const bool at_end = i == strand.size();
      rows_.advance(rows_, i, contexts_[i], read, channel_.after(contexts_[i], at_end));
      contexts_.push_back(next_context(contexts_[i], at_end ? kOutside : strand[i]));
      spend(rows_[i].size);
    }
    const Row& last = rows_[strand.size() + 1];
    const float ended = rows_.ended(last, read);
    if (ended <= last.junk) return;
    for (int table = 0; table < kTables; table++) {
      after_.assign(last.size, {});
      after_.back().deleted = 1 / (ended + last.junk);
      for (size_t i = strand.size() + 1; i--;) step_back(i, table, read);
    }
  }

 private:
  using State = std::array<double, kLasts>;  // odds, or their worth, by the last event

  // What a cell's odds are worth, as a share of the odds of the whole read.
  struct Worth {
    double given, deleted;
  };

  // The letter between two rows, for one table.
  struct Place {
    const Row &old, &row;
    const Odds& odds;
    int context_before, lane_before, lane;
    double scale;
  };

  // Counts the events at letter i, and turns the worth of row i + 1 into that of row i.
  void step_back(size_t i, int table, Bases read) {
    const int letter_before = contexts_[i] % 5, letter = contexts_[i + 1] % 5;
    const Place at{rows_[i],
                   rows_[i + 1],
                   channel_.after(contexts_[i], letter == kOutside),
                   contexts_[i],
                   lane(letter_before % kBases, table),
                   lane(letter % kBases, table),
                   1.0 / rows_[i].gain[letter_before % kBases]};
    u64* const counts = &counts_[chance_index(table, contexts_[i + 1], 0, 0)];
    size_t end = at.row.size;
    while (end && !after_[end - 1].given && !after_[end - 1].deleted) end--;
    find_states(at, read, end);

    before_.assign(at.old.size, {});
    State worth = {};
    for (size_t k = end; k--;) {
      const size_t used = at.row.start + k, old_k = used - at.old.start;
      const double inserted = worth[kInserted], given = k + 1 < end ? after_[k + 1].given : 0;
      if (!inserted && !given && !after_[k].deleted) continue;
      const int base = used < read.size() ? read[used] : kUnknown;
      const Last if_given = last_at(at.context_before, read, used);
      double share = 0;
      for (Last last : {if_given, kDeleted, kInserted}) {
        const double by_deleting = at.odds.remove[last][at.lane] * after_[k].deleted,
                     by_giving = at.odds.give[base][last][at.lane] * given,
                     by_inserting = at.odds.insert[base][last][at.lane] * inserted;
        worth[last] = by_deleting + by_giving + by_inserting;
        share += states_[k][last] * worth[last];
        const double events = states_[k][last] * kOneEvent;
        counts[last * kEvents + kDelete] += std::int64_t(events * by_deleting + 0.5);
        if (base == kUnknown) continue;  // an N teaches nothing
        counts[last * kEvents + kGive + base] += std::int64_t(events * by_giving + 0.5);
        counts[last * kEvents + kInsert + base] += std::int64_t(events * by_inserting + 0.5);
      }
      if (share * kOneEvent < 1) worth = {};  // too few alignments pass here to follow them back
      if (old_k < at.old.size) before_[old_k] = {worth[if_given] * at.scale, worth[kDeleted] * at.scale};
    }
    std::swap(before_, after_);
    spend(at.row.size * kLasts);
  }

  // The odds before the letter. Rows do not keep those that end in an insertion.
  void find_states(const Place& at, Bases read, size_t end) {
    states_.resize(end);
    double inserted = 0;
    for (size_t k = 0; k < end; k++) {
      const size_t used = at.row.start + k, old_k = used - at.old.start;
      const Last last = last_at(at.context_before, read, used);
      double given = 0, deleted = 0;
      if (old_k < at.old.size) {
        given = rows_.cell(at.old, old_k).given[at.lane_before] * at.scale;
        deleted = rows_.cell(at.old, old_k).deleted[at.lane_before] * at.scale;
      }
      states_[k] = {};
      states_[k][last] = given, states_[k][kDeleted] = deleted, states_[k][kInserted] = inserted;
      if (used == read.size()) break;
      const Lanes* by = at.odds.insert[read[used]];
      inserted =
          given * by[last][at.lane] + deleted * by[kDeleted][at.lane] + inserted * by[kInserted][at.lane];
    }
  }

  const Channel& channel_;
  std::vector<u64> counts_;
  Rows rows_;
  Buffer<int> contexts_;  // of the last letter of each row's prefix
  Buffer<State> states_;
  Buffer<Worth> before_, after_;
};

}  // namespace

std::vector<u64> count_events(const Channel& channel, const std::vector<std::pair<Bases, Bases>>& pairs) {
  Counter counter(channel);
  for (auto [strand, read] : pairs) counter.add(strand, read);
  return std::move(counter.counts());
}

}  // namespace scatfact::strand
