// The rule for C(w,u) on repetitive words. A state keeps only the members that no other member covers.
#pragma once

#include "automaton/driver.hpp"
#include "complement/band.hpp"
#include "runtime/replay.hpp"
#include "runtime/threads.hpp"

namespace scatfact {

// The suffixes of a member are those that start by keeping its own letter. Member j *covers* member i if they
// keep the same letter, and after that each member that i can run up to is covered by one that j can run up
// to. Then j has all the suffixes of i.
//
// A set of members is a row of a fixed number of machine words. Bit b stands for member highest(level) - b:
// that way the carry of an addition runs from a member to those that run up to it.
class AntichainRule final : public Rule {
 public:
  struct Cost {
    size_t words, bytes;  // that the covers take to compute, and to keep
  };
  static Cost cost(const Band& band, size_t level);

  // Takes over at this level, whose states are still to be entered.
  AntichainRule(const Band& band, Word alphabet, size_t level);
  void add_state();
  void add_member(size_t i);  // to the last state

  u32 expand(size_t level, Buffer<Arc>& arcs) override;

 private:
  // The targets of the arcs of a batch of states, before equal ones are joined.
  struct Candidates {
    Buffer<u64> room, hashes;
    u64* states;
  };

  size_t cells(size_t level) const { return band_.highest(level) - band_.lowest(level) + 1; }
  size_t words_at(size_t level) const;
  bool matches(size_t level, size_t bit) const { return band_.matches(level, band_.highest(level) - bit); }
  u32 rank_at(size_t level, size_t bit) const { return ranks_[level + band_.highest(level) - bit]; }

  void find_letters(size_t level);
  void find_covers(size_t level, const u64* next_covers, u64* covers);
  const u64* find_moves(size_t level, const u64* covers);

  const Band& band_;
  size_t start_;
  Buffer<u32> alphabet_, ranks_;
  Buffer<u64> keeps_;  // for each rank, the live members that keep its letter
  Buffer<u64> moves_, scratch_, states_, targets_;
  Interner classes_;
  Buffer<u32> leaders_;
  Slots slots_;
  Replay covers_;              // for each level and live member, those that it covers
  Buffer<size_t> batch_arcs_;  // the first arc of each batch, and one past the last
  Crew::Shelf<Candidates> candidates_;
  std::optional<Crew> crew_;  // from the first wide level on
};

}  // namespace scatfact
