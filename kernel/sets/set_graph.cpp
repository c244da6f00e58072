#include "sets/set_graph.hpp"

#include "runtime/bits.hpp"

namespace scatfact {

Graph::Graph(const Automaton& set, Word alphabet)
    : set_(set), edges_(set.arcs.size()), levels_(set.states()) {
  if (alphabet.size() <= kTabledLetters) table_.assign(set.states() * kTabledLetters, kNone);
  Edge* edge = edges_.data();
  u32 state = 0;
  for (u32 level = 0; level < set.length; spend(4 * set.width(level++)))
    for (Arc arc : set.arcs_of(level)) {
      *edge = {rank_in(alphabet, arc.letter()), set.first_state[level + 1] + arc.target};
      if (!table_.empty()) table_[state * kTabledLetters + edge->rank] = edge->target;
      ++edge;
      levels_[state] = level;
      state += arc.last();
    }
  levels_[state] = length();
}

Buffer<u32> joint_alphabet(const std::vector<const Automaton*>& sets) {
  Buffer<u32> letters;
  for (const Automaton* set : sets) letters.append(letters_of(*set));
  return alphabet_of(letters);
}

}  // namespace scatfact
