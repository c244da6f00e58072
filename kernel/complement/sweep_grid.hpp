// The band of w and u by positions, as the count without states reads it.
#pragma once

#include "complement/band.hpp"
#include "runtime/bits.hpp"

namespace scatfact {

// p letters of w are read, and i of them are deleted. Its words are C(w[p:], u[i:]).
struct GridCell {
  u32 p, i;
  u32 level() const { return p - i; }
  bool operator==(GridCell other) const { return ((p ^ other.p) | (i ^ other.i)) == 0; }
};

// The letters w[begin:end], which are equal, and the places in u with the key of the first. Those are
// place[0], place[-1] and so on, for as long as they are at least `lowest`.
struct Run {
  u32 begin, end;
  const std::int32_t* place;
  std::int32_t lowest, highest;

  // One past `place` if there is none.
  const std::int32_t* lowest_place() const {
    const std::int32_t* below = place;
    while (*below >= lowest) --below;
    return below + 1;
  }
};

// The places in u, listed by a key that each position of w and of u has.
struct PlaceLists {
  PlaceLists(Buffer<u32> keys_of_w, Buffer<u32> keys_of_u, size_t keys);
  // The share of all pairs of a position of w and one of u that have the same key.
  double density() const;

  size_t keys;
  Buffer<u32> of_w, of_u;
  Buffer<std::int32_t> sorted;  // the places of each key in order, after a -1
  Buffer<u32> index;            // of each place in `sorted`
};

class SweepGrid {
 public:
  // In a mask at (p, i), bit d stands for the cell (p + d, i + d). So many bits are sure to be right.
  static constexpr int kMaskBits = 57;

  explicit SweepGrid(const Band& band);

  const Band& band;
  const PlaceLists& by_letter() const { return by_letter_; }
  // Equal keys have equal letters, and those that are also equal in the letter after their run have equal
  // keys.
  const PlaceLists& by_two_letters() const { return by_two_letters_; }
  // Whether a cell that can be reached has any words.
  bool lives(GridCell cell) const { return cell.i >= lowest_[cell.p]; }
  u32 run_end(u32 p) const { return w_run_end_[p]; }
  bool starts_run(u32 p) const { return !p || w_run_end_[p - 1] == p; }
  // How many letters equal to u[i] start there.
  u32 run_in_u(u32 i) const { return u_run_end_[i] - i; }
  bool can_delete(GridCell cell) const { return cell.i < band.u.size() && band.w[cell.p] == band.u[cell.i]; }

  // The cells that can delete their letter.
  SCATFACT_INLINE u64 deleting(GridCell cell) const {
    u64 different = ~u64{0} << std::min<size_t>(band.u.size() - cell.i, kMaskBits);
    for (int bit = 0; bit < w_.count(); ++bit)
      different |= few_bits_at(w_[bit], cell.p) ^ few_bits_at(u_[bit], cell.i);
    return ~different;
  }

  // The cells whose letter is w[p].
  SCATFACT_INLINE u64 same_letter(u32 p) const {
    u64 different = 0;
    for (int bit = 0; bit < w_.count(); ++bit) {
      u64 plane = few_bits_at(w_[bit], p);
      different |= plane ^ -(plane & 1);
    }
    return ~different;
  }

  // The next eight letters, a byte each. Equal letters have equal bytes. They may start 8 past the end.
  u64 bytes_of_w(u32 p) const { return eight(&w_bytes_[p]); }
  u64 bytes_of_u(u32 i) const { return eight(&u_bytes_[i]); }

  // Calls visit(run) for each run of w in turn that starts with a cell of the levels [begin, end).
  template <class Visit>
  SCATFACT_INLINE void for_each_run(u32 begin, u32 end, const PlaceLists& places, Buffer<u32>& scratch,
                                    Visit visit) const {
    scratch.assign(places.keys, 0);
    u32* top_place = scratch.data();  // of each key
    u32 entered = band.lowest(begin), p = begin + entered, stop = end + band.highest(end - 1);
    stop = std::min(stop, u32(band.w.size()));
    if (p < stop && !starts_run(p)) p = run_end(p);
    for (; p < stop; p = run_end(p)) {
      u32 lowest = std::max(lowest_[p], std::max(p + 1, end) - end),
          highest = std::min(highest_[p], p - begin);
      for (; entered <= highest; ++entered) top_place[places.of_u[entered]] = places.index[entered];
      visit(Run{p, run_end(p), &places.sorted[top_place[places.of_w[p]]], std::int32_t(lowest),
                std::int32_t(highest)});
    }
  }

 private:
  static u64 eight(const unsigned char* bytes) {
    u64 all;
    std::memcpy(&all, bytes, sizeof all);
    return all;
  }
  void find_bounds();
  PlaceLists list_by_two_letters() const;

  Buffer<u32> alphabet_, w_run_end_, u_run_end_;
  PlaceLists by_letter_;
  Planes w_, u_;
  Buffer<unsigned char> w_bytes_, u_bytes_;
  Buffer<u32> lowest_, highest_;  // of the i on an embedding, by position; the highest is below |u|
  PlaceLists by_two_letters_;
};

}  // namespace scatfact
