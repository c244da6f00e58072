// The references nearest to a read from end to end: all of them, and exactly.
//
// An edit spoils at most one piece of a reference. So a reference within r edits has, of any t slots, at
// least t - r unharmed in the read, near their own place. The search takes the slots that few references
// share, and measures only the references that have enough of them. Primers that all share have no slots, and
// the edits that the read has in them are taken off r.
#pragma once

#include <cmath>

#include "alignments/wavefront.hpp"
#include "index/read_band.hpp"
#include "index/search.hpp"

namespace scatfact {

class NearestSearch : public Search {
 public:
  using Search::Search;
  // In the form of `nearest`, every reference that the read embeds in.
  Span<u32> containing(Word read, Word reverse);

 private:
  struct Filters {
    size_t measured;  // references, for the first few of which the band is not worth preparing
    ReadBand band;
    size_t forced;  // edits in the primers
  };
  struct Slot {
    size_t entries, buckets, end;  // its buckets end here in the plan's
  };
  struct Probe {
    u64 key;
    size_t slot;
  };
  // To count votes in the first slots of a table, or with no table to measure every reference.
  struct Plan {
    const PieceTable* table = nullptr;
    Buffer<PieceTable::Bucket> buckets;
    Buffer<Slot> slots;
    double cost = 0;
  };

  using Signed = std::ptrdiff_t;
  struct Shifts {
    Signed earliest, latest;
    size_t count() const { return latest - earliest + 1; }
  };

  void find(bool is_sure) override;
  void start_filters();
  double measuring_cost(size_t radius) const;
  bool search(u32 side, size_t radius, double allowance = HUGE_VAL);
  void choose_plan(u32 side, size_t radius, double allowance);
  void look_up_slots(Plan& plan, Text read, size_t spoiled, size_t slots, Shifts shifts);
  void look_up(Plan& plan, Text read, size_t count, Shifts shifts);
  void keep_best_slots(Plan& plan, size_t spoiled, double measuring_one) const;
  u32 count_votes(size_t needed);
  void measure(u32 reference, u32 side, size_t most);
  void try_embedding(u32 reference, u32 side);

  Filters filters_[2];
  bool only_deletions_ = false;
  Buffer<u32> candidates_;
  Buffer<Probe> probes_;
  Buffer<Byte> votes_;
  Plan plan_, trial_;
  Wavefront wavefront_;
};

}  // namespace scatfact
