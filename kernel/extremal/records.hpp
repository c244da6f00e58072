// The best pairs (w,u) so far.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "word.hpp"

namespace extremal {

struct Record {
  Count size = 0;  // 0: there is none yet
  Word w, u;

  // The size that a pair needs to replace this one: the lesser pair wins a tie.
  Count needed(std::string_view other_w, std::string_view other_u) const {
    const bool lesser = other_w < w || (other_w == w && other_u < u);
    return size + !(size && lesser);
  }
};

// One record for each |u|, and last the one for |u| > arches(w).
class Records {
 public:
  explicit Records(std::vector<Record> records) : records_(std::move(records)) {}

  const std::vector<Record>& all() const { return records_; }

  // No pair with |u| = length and a w that begins with `head` replaces a record with less than this.
  Count needed_after(std::string_view head, int length, int least_arches) const {
    const Count needed = records_[length].needed(head, "");
    return length > least_arches ? std::min(needed, records_.back().needed(head, "")) : needed;
  }

  // Counts C(w,u), unless a bound shows that it is no record. Returns whether it is one.
  bool offer(const Word& w, const Word& u) {
    Record &by_length = records_[u.size()], &beyond = records_.back();
    const Count needed = by_length.needed(w, u), needed_beyond = beyond.needed(w, u);
    if (arrangements(w, u) < std::min(needed, needed_beyond)) return false;
    const Count size = complement_size(w, u);
    const bool best_of_length = size >= needed;
    const bool best_beyond = size >= needed_beyond && static_cast<int>(u.size()) > arches(w);
    if (best_of_length) by_length = {size, w, u};
    if (best_beyond) beyond = {size, w, u};
    return best_of_length || best_beyond;
  }

 private:
  std::vector<Record> records_;
};

// Good pairs of length n, found by guessing. They only give the search a start.
Records guessed_records(int n, int letters, const Poll& poll);

}  // namespace extremal
