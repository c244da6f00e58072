// A set as the rules on sets read it: its states numbered through all levels, and its letters as ranks.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

class Graph {
 public:
  struct Edge {
    u32 rank, target;
  };

  // The set must not be empty, and must outlive this. The alphabet is in order, and has all its letters.
  Graph(const Automaton& set, Word alphabet);

  u32 length() const { return u32(set_.length); }
  u32 states() const { return u32(levels_.size()); }
  u32 final() const { return states() - 1; }
  u32 level(u32 state) const { return levels_[state]; }
  bool is_one_word() const { return edges_.size() == length(); }
  Span<Edge> edges(u32 state) const {
    return {edges_.data() + set_.first_arc[state], set_.first_arc[state + 1] - set_.first_arc[state]};
  }

  // The state that the letter of this rank leads to, or kNone.
  u32 follow(u32 state, u32 rank) const {
    if (!table_.empty()) return table_[state * kTabledLetters + rank];
    Span<Edge> out = edges(state);
    const Edge* edge = std::partition_point(out.begin(), out.end(), [&](Edge e) { return e.rank < rank; });
    return edge != out.end() && edge->rank == rank ? edge->target : kNone;
  }

 private:
  static constexpr size_t kTabledLetters = 4;

  const Automaton& set_;
  Buffer<Edge> edges_;
  Buffer<u32> levels_, table_;
};

// The letters of all the sets, in order.
Buffer<u32> joint_alphabet(const std::vector<const Automaton*>& sets);

}  // namespace scatfact
