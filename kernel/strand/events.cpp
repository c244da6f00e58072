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
      rows_.advance(rows_, i, contexts_[i] % 5, read, channel_.after(contexts_[i], at_end));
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
  // What a cell's odds are worth, as a share of the odds of the whole read.
  struct Worth {
    double given, deleted;
  };

  // Counts the events at letter i, between rows i and i + 1, and turns the worth of row i + 1 into that of row i.
  void step_back(size_t i, int table, Bases read) {
    const Row &old = rows_[i], &row = rows_[i + 1];
    const int letter_before = contexts_[i] % 5, letter = contexts_[i + 1] % 5;
    const int own_before = lane(letter_before % kBases, table), own = lane(letter % kBases, table);
    const Odds& odds = channel_.after(contexts_[i], letter == kOutside);
    const double scale = 1.0 / old.gain[letter_before % kBases];
    u64* const counts = &counts_[chance_index(table, contexts_[i + 1], 0, 0)];

    states_.resize(row.size);
    double inserted = 0;
    for (size_t k = 0; k < row.size; k++) {
      const size_t used = row.start + k, old_k = used - old.start;
      State& state = states_[k] = {};
      if (old_k < old.size) {
        const Cell& cell = rows_.cell(old, old_k);
        state[last_at(letter_before, read, used)] = cell.given[own_before] * scale;
        state[kDeleted] = cell.deleted[own_before] * scale;
      }
      state[kInserted] = std::exchange(inserted, 0);
      if (k + 1 == row.size) break;
      for (int last = 0; last < kLasts; last++) inserted += state[last] * odds.insert[read[used]][last][own];
    }

    before_.assign(old.size, {});
    State worth = {};
    for (size_t k = row.size; k--;) {
      const size_t used = row.start + k, old_k = used - old.start;
      const double after_insertion = worth[kInserted];
      for (int last = 0; last < kLasts; last++) {
        auto count = [&](int event, double value) {
          if (event < kEvents) counts[last * kEvents + event] += u64(states_[k][last] * value * kOneEvent + 0.5);
          return value;
        };
        worth[last] = count(kDelete, odds.remove[last][own] * after_[k].deleted);
        if (k + 1 == row.size) continue;
        const int base = read[used], unseen = base == kUnknown ? kEvents : 0;  // an N teaches nothing
        worth[last] += count(kGive + base + unseen, odds.give[base][last][own] * after_[k + 1].given);
        worth[last] += count(kInsert + base + unseen, odds.insert[base][last][own] * after_insertion);
      }
      if (old_k < old.size)
        before_[old_k] = {worth[last_at(letter_before, read, used)] * scale, worth[kDeleted] * scale};
    }
    std::swap(before_, after_);
    spend(row.size * kLasts);
  }

  using State = std::array<double, kLasts>;  // by the last event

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
