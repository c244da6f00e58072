#include "records.hpp"

namespace extremal {
namespace {

// Offers the pair with one more letter in w, and perhaps the same letter at the like place in u.
void offer_insertions(Records& records, const Record& shorter, int letters) {
  for (std::size_t p = 0; p <= shorter.w.size(); ++p) {
    const std::size_t middle = p * (shorter.u.size() + 1) / (shorter.w.size() + 1);
    for (int c = 0; c < letters; ++c) {
      if (p && shorter.w[p - 1] == letter_at(c)) continue;
      const Word w = Word(shorter.w).insert(p, 1, letter_at(c));
      records.offer(w, shorter.u);
      for (std::size_t i = middle - std::min<std::size_t>(middle, 1);
           i <= std::min(middle + 1, shorter.u.size()); ++i) {
        records.offer(w, Word(shorter.u).insert(i, 1, letter_at(c)));
      }
    }
  }
}

}  // namespace

Records guessed_records(int n, int letters, const Poll& poll) {
  Records records({{1, "", ""}, {}});
  for (int length = 1; length <= n; ++length) {
    Records longer{std::vector<Record>(length + 2)};
    for (const Record& record : records.all()) {
      poll();
      if (record.size) offer_insertions(longer, record, letters);
    }
    records = std::move(longer);
  }
  return records;
}

}  // namespace extremal
