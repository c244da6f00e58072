// The references nearest to a read in edit distance: all of them, and exactly.
//
// An edit spoils at most one piece of a reference. So a reference within r edits has, of any t slots, at
// least t - r unharmed in the read, near their own place. The search takes the slots that few references
// share, and measures only the references that have enough of them. Primers that all share have no slots, and
// the edits that the read has in them are taken off r.
#pragma once

#include <cmath>

#include "reads/primer.hpp"
#include "reads/read_band.hpp"
#include "reads/wavefront.hpp"

namespace scatfact {

// Letters are indexed by their lowest byte. That can only bring words nearer, so none is missed.
class ReferenceIndex {
 public:
  explicit ReferenceIndex(size_t max_edits);
  // `words` are end to end. `finish` follows the last call.
  void add(Word words, Word lengths);
  void finish();
  // The reference's letters, with the wavefront's padding.
  Word letters(u32 reference, Buffer<u32>& copy) const;
  size_t length(u32 reference) const { return texts_[reference].size(); }
  size_t longest() const { return longest_; }

 private:
  friend class NearestSearch;
  size_t max_edits_, shortest_ = ~size_t{0}, longest_ = 0;
  Texts texts_;
  Primer head_, tail_;
  bool wide_ = false;               // whether some letter needs more than a byte
  Buffer<u32> wide_letters_;        // if so, all of them
  std::vector<PieceTable> tables_;  // the longest pieces first
};

// One thread's working memory for an index, which must outlive it.
class NearestSearch {
 public:
  explicit NearestSearch(const ReferenceIndex& index) : index_(index) {}

  // Each nearest reference, doubled, plus 1 if it is nearest to `reverse`; in order. `reverse` may be empty.
  Span<u32> run(Word read, Word reverse);
  size_t edits() const { return bound_; }

 private:
  struct Strand {
    Word letters;
    Buffer<Byte> padded;
    bool wide;
    size_t measured;  // references, for the first few of which the band is not worth preparing
    ReadBand band;
    size_t forced;  // edits in the primers
    Text text() const { return {padded.data(), letters.size()}; }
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

  void widen(u32 sides);
  bool search(u32 side, size_t radius, double allowance = HUGE_VAL);
  void choose_plan(const Strand& strand, size_t radius, double allowance);
  void look_up_slots(Plan& plan, Text read, size_t spoiled, size_t slots, Shifts shifts);
  void look_up(Plan& plan, Text read, size_t count, Shifts shifts);
  void keep_best_slots(Plan& plan, size_t spoiled, double measuring_one) const;
  u32 count_votes(size_t needed);
  void measure(u32 reference, u32 side, size_t most);

  const ReferenceIndex& index_;
  Strand strands_[2];
  size_t bound_ = 0;  // no nearest reference is further than this
  Buffer<u32> hits_, candidates_, copies_[2];
  Buffer<Probe> probes_;
  Buffer<Byte> votes_;
  Plan plan_, trial_;
  Wavefront wavefront_;
};

}  // namespace scatfact
