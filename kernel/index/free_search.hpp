// The references nearest to a read when the ends of one are free: all of them, and exactly.
//
// An edit spoils at most one piece of the word that is aligned whole. So within r edits all but r of its
// pieces occur in the other word, on diagonals that are at most r apart. Each occurrence votes for its
// reference and diagonal, and the search measures only around the votes that have enough others near them.
// It goes on to shorter pieces while that is cheaper than to measure what is left.
#pragma once

#include "alignments/free_wavefront.hpp"
#include "index/search.hpp"

namespace scatfact {

class FreeSearch : public Search {
 public:
  using Search::Search;

 private:
  using Level = SeedIndex::Level;
  struct Vote {
    u32 hit;              // the reference, doubled, plus the side
    int diagonal, count;  // of the votes so far that may be near it
  };
  struct Piece {
    Span<Seed> seeds;
    int start;
  };

  void find(bool is_sure) override;
  bool cuts_read() const { return index_.rules.free_ends == FreeEnds::kReference; }
  int needed(const Level& level, u32 reference, u32 side) const {
    return read_pieces_[side] + level.credit[reference] + forced_[side] - int(bound_);
  }
  bool is_too_coarse(const Level& level) const;
  size_t voteless(const Level& level, u32 side) const;
  double voting_cost(const Level& level) const;
  double measuring_cost(size_t diagonals) const;
  double whole_cost() const;
  size_t mean_length() const { return index_.texts.letters.size() / index_.texts.size(); }
  double screening_cost(size_t letters) const;

  size_t look_up(const Level& level, u32 side);
  void vote(const Level& level, u32 side);
  bool settle(const Level& level, double allowance);
  void measure(u32 hit, Diagonals diagonals, bool is_likely = false);

  int read_pieces_[2] = {};  // that were looked up, if it is the read that is cut
  int forced_[2] = {};       // edits in the primers, which therefore spoil no piece
  Vote favourite_{};
  std::pair<u32, Diagonals> kept_;  // the hit that was measured and kept last, and on which diagonals
  ShortWord starts_[2];             // of the read, if it is cut
  Buffer<u32> keys_[2];
  Buffer<Piece> pieces_;
  Buffer<Byte> counters_;
  Buffer<Vote> votes_;
  FreeWavefront wavefront_;
};

}  // namespace scatfact
