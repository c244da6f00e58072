// What the searches for a read's references share: its two strands, and the nearest references so far.
#pragma once

#include "alignments/free_wavefront.hpp"
#include "index/reference_index.hpp"

namespace scatfact {

// One thread's working memory for an index, which must outlive it.
class Search {
 public:
  explicit Search(const ReferenceIndex& index) : index_(index) {}
  virtual ~Search() = default;

  // Each nearest reference, doubled, plus 1 if it is nearest to `reverse`; in order. `reverse` may be empty.
  Span<u32> nearest(Word read, Word reverse) {
    start(read, reverse);
    find(false);
    return sorted_hits();
  }
  size_t edits() const { return bound_; }
  // With free ends and one hit: from the first to the last diagonal on which a best alignment ends.
  Diagonals ends() const { return ends_; }

  // After `nearest` has found one hit: how many more edits the next best takes, but at most `most`.
  size_t lead(size_t most) {
    const size_t nearest = bound_;
    ignored_ = hits_[0];
    hits_.clear();
    bound_ = nearest + most - 1;
    find(true);
    return hits_.empty() ? most : bound_ - nearest;
  }

 protected:
  // Considers every reference that can be within the bound. `is_sure` says that the bound will hardly fall.
  virtual void find(bool is_sure) = 0;

  void start(Word read, Word reverse) {
    sides_ = reverse.empty() || reverse == read ? 1 : 2;
    ignored_ = kNone;
    for (u32 side = 0; side < sides_; ++side) {
      Strand& strand = strands_[side];
      strand.letters = side ? reverse : read;
      strand.wide = index_.wide || is_wide(strand.letters);
      padded(strand.letters, strand.bytes);
    }
    hits_.clear();
    bound_ = index_.edits_allowed(read.size());
  }
  Text text(u32 side) const { return {strands_[side].bytes.data(), strands_[side].letters.size()}; }

  // Keeps the reference unless distance(its letters, the read's, the wildcards) is kTooFar, and says so.
  template <class Distance>
  bool consider(u32 reference, u32 side, Distance distance) {
    if (2 * reference + side == ignored_) return false;
    size_t edits = distance(index_.texts[reference], text(side), index_.wild_bytes());
    if (edits != kTooFar && strands_[side].wide)
      edits = distance(index_.letters(reference, copies_[0]), padded(strands_[side].letters, copies_[1]),
                       index_.rules.wildcards);
    if (edits == kTooFar) return false;
    if (edits < std::exchange(bound_, edits)) hits_.clear();
    hits_.push_back(2 * reference + side);
    return true;
  }

  Span<u32> sorted_hits() {
    sort_with_budget(hits_.begin(), hits_.end());
    hits_.resize(std::unique(hits_.begin(), hits_.end()) - hits_.begin());
    return hits_;
  }

  const ReferenceIndex& index_;
  size_t bound_ = 0;  // no nearest reference is further than this
  Buffer<u32> hits_;
  Diagonals ends_;
  u32 sides_ = 1;  // the strands to try

 private:
  struct Strand {
    Word letters;
    Buffer<Byte> bytes;
    bool wide;
  };
  u32 ignored_ = kNone;  // a hit
  Strand strands_[2];
  Buffer<u32> copies_[2];
};

}  // namespace scatfact
