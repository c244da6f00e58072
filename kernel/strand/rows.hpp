// The sum over all alignments of a read with a prefix of a strand, one letter of the strand at a time.
#pragma once

#include <cstring>

#include "runtime/bits.hpp"
#include "strand/channel.hpp"

namespace scatfact::strand {

constexpr float kJunk = 1e-3f;        // the weight of a read being random bases from its start
constexpr float kTurnsJunk = 1e-15f;  // and from any other letter on, so that no read can rule a prefix out

// The odds of the alignments that have used so many bases of the read, by what became of the last letter.
struct Cell {
  Lanes given, deleted;
};

// A read's cells for the four prefixes that differ only in their last letter.
struct Row {
  size_t first_cell;
  u32 start, size;     // the first cell has used `start` bases
  float junk;          // the odds that the read is not of this strand
  float gain[kBases];  // all its odds. Those of the prefix before count as 1
  float used[kBases];  // the mean number of bases that its alignments have used
};

// The rows of all reads for some prefixes of one length.
class Rows {
 public:
  void clear() { rows_.clear(), cells_.clear(); }
  const Row& operator[](size_t index) const { return rows_[index]; }
  size_t size() const { return rows_.size(); }
  const Cell& cell(const Row& row, size_t index) const { return cells_[row.first_cell + index]; }
  size_t cells() const { return cells_.size(); }

  // Adds a row for the empty prefix, whose last letter is kOutside.
  void start() {
    rows_.push_back({cells_.size(), 0, 1, kJunk, {1, 1, 1, 1}, {}});
    cells_.push_back({Lanes{} + 1.f / kTables, Lanes{}});
  }

  // Adds the row that follows before[index], for the prefix there that ends in `context`.
  SCATFACT_INLINE const Row& advance(const Rows& before, size_t index, int context, Bases read,
                                     const Odds& odds) {
    const Row old = before[index];
    const int letter = context % 5;
    const size_t first_cell = cells_.size();
    Cell* const first = cells_.extend(old.size + kLongestRun + 1);  // now, as `before` may be these very rows
    const int own = lane(letter % kBases, 0);
    const float gain = old.gain[letter % kBases], scale = 1 / gain;

    // Dropping the cells at a row's ends makes the band. A longer read must survive longer gaps.
    const float negligible = odds.gap / float(10 * std::max<size_t>(read.size(), 100));
    const Cell *from = before.cells_.data() + old.first_cell, *to = from + old.size;
    size_t start = old.start;
    while (from < to && weight(*from, own) < negligible * gain) from++, start++;
    while (from < to && weight(to[-1], own) < negligible * gain) to--;

    const size_t kept = to - from;
    size_t size = 0;
    Lanes total = {}, moment = {}, given = {}, inserted = {};
    while (kept) {
      const size_t used = start + size;
      const Last last = last_at(context, read, used);
      Lanes was_given = {}, was_deleted = {}, deleted;
      if (size < kept) {
        spread(from[size].given, own, scale, was_given);
        spread(from[size].deleted, own, scale, was_deleted);
      }
      auto follow = [&](const Lanes* event, Lanes& result) SCATFACT_INLINE {
        result = was_given * event[last] + was_deleted * event[kDeleted] + inserted * event[kInserted];
      };
      follow(odds.remove, deleted);
      first[size].given = given, first[size].deleted = deleted;
      total += given + deleted;
      moment += total;  // each cell, times its distance from the row's end
      size++;
      if (used == read.size() || size > kept + kLongestRun) break;
      if (size > kept && sum(inserted) < kBases * negligible) break;
      follow(odds.give[read[used]], given);
      follow(odds.insert[read[used]], inserted);
    }
    cells_.resize(first_cell + size);

    Row& row = *rows_.extend(1);
    row = {first_cell, u32(start), u32(size), old.junk * scale + kTurnsJunk, {}, {}};
    for (int next = 0; next < kBases; next++) {
      const float aligned = total[lane(next, 0)] + total[lane(next, 1)];
      row.gain[next] = aligned + row.junk;
      row.used[next] =
          float(start + size) - (moment[lane(next, 0)] + moment[lane(next, 1)]) / (aligned + kTurnsJunk);
    }
    return row;
  }

  // For a row that was made with the odds of the strand's end: those of the read ending there too.
  float ended(const Row& row, Bases read) const {
    if (!row.size || row.start + row.size <= read.size()) return 0;
    const Cell& last = cells_[row.first_cell + row.size - 1];
    return last.deleted[0] + last.deleted[1];
  }

 private:
  static constexpr int kLongestRun = 32;  // of insertions past a row's end

  SCATFACT_INLINE static float weight(const Cell& cell, int own) {
    return (cell.given[own] + cell.deleted[own]) + (cell.given[own + 1] + cell.deleted[own + 1]);
  }
  SCATFACT_INLINE static float sum(const Lanes& of) {
    return ((of[0] + of[4]) + (of[1] + of[5])) + ((of[2] + of[6]) + (of[3] + of[7]));
  }
  // One letter's two lanes, scaled, in the lanes of every letter.
  SCATFACT_INLINE static void spread(const Lanes& lanes, int own, float scale, Lanes& result) {
    typedef u64 Pairs __attribute__((vector_size(sizeof(Lanes))));
    u64 pair;
    std::memcpy(&pair, reinterpret_cast<const float*>(&lanes) + own, sizeof pair);
    result = Lanes(Pairs{pair, pair, pair, pair}) * scale;
  }

  Buffer<Row> rows_;
  Buffer<Cell> cells_;
};

}  // namespace scatfact::strand
