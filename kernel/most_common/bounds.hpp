// Bounds on the multiplicities that a prefix or a suffix can still reach. docs/design.md has the method.
#pragma once

#include "most_common/float_ways.hpp"

namespace scatfact {

// For each cell, a list of the vectors that have it.
class Holders {
 public:
  explicit Holders(size_t cells) : last_(cells, 0), links_(1) {}
  void clear() {
    for (size_t j = 1; j < links_.size(); ++j) last_[links_[j].i] = 0;
    links_.resize(1);
  }
  void add(u32 vector, Entries entries) {
    u32 number = u32(links_.size());
    Link* link = links_.extend(entries.size());
    for (Entry entry : entries) *link++ = {entry.i, vector, std::exchange(last_[entry.i], number++)};
  }
  // Calls found(vector) until that returns true.
  template <class Found>
  bool any(u32 i, Found found) const {
    for (u32 link = last_[i]; link; link = links_[link].previous)
      if (found(links_[link].vector)) return true;
    return false;
  }

 private:
  struct Link {
    u32 i, vector, previous;
  };
  Buffer<u32> last_;
  Buffer<Link> links_;
};

// For each step, a few vectors that cover one side, prefix or suffix, of every complement that reaches the
// floor: one of them is at least as large at each cell that the complement uses.
class Bounds {
 public:
  // Of the suffixes, by the coarse bounds alone.
  explicit Bounds(const CellUnits& units);
  // Of the other side than `opposite`. Vectors that differ by less than the tolerance share one cover.
  Bounds(Bounds& opposite, Scaled floor, double tolerance);

  // Makes the following calls refer to this step, and to its cells from `low` to `high` only.
  void turn_to(size_t step, u32 low, u32 high);
  // The vectors of this step are to be multiplied by 2 to this power.
  std::int64_t exponent() const { return steps_.empty() ? 0 : steps_[step_].exponent; }
  // The most that any vector has at a cell.
  double most(u32 i) const { return most_[i]; }
  // The largest product with a vector of the other side, or any that is `enough`. If all are below
  // `least`, so is the result.
  double product(Entries other, double least, double enough) {
    double sum = 0;
    for (Entry entry : other) sum += entry.ways * most_[entry.i];
    return sum < least || other.size() == 1 || steps_.empty() ? sum : search_product(other, least, enough);
  }

  const CellUnits& units;
  const bool of_suffixes = true;
  size_t work = 0;  // the entries of all vectors that were tried in making it

 private:
  template <bool kForward>
  void sweep(Bounds& opposite, Scaled floor, double tolerance);
  double search_product(Entries other, double least, double enough);

  struct Step {
    size_t first, end, first_single;
    u32 low, end_cell;  // of the singles
    std::int64_t exponent;
  };
  Vectors vectors_;
  // On random words most vectors have one cell. These are kept by cell, as high halves of doubles.
  Buffer<u32> singles_;
  Buffer<Step> steps_;

  size_t step_ = 0, visit_ = 0, held_ = 0;
  u32 low_ = 1, high_ = 0;
  Buffer<double> most_, spread_, shares_;
  Holders holders_;
  Buffer<size_t> visited_;
};

}  // namespace scatfact
