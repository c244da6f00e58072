#include "subsequences.hpp"

#include <algorithm>
#include <new>

namespace extremal {

Subsequences::Subsequences(int letters, int longest, std::size_t memory, std::size_t bytes_per_node)
    : letters_(letters),
      bits_(letter_bits(letters)),
      memory_(memory),
      bytes_per_node_(bytes_per_node + sizeof(Edge) + letters * sizeof(Node)),
      edges_{{kNone, kMostLetters, 0}},
      children_(letters, kNone),
      levels_(longest + 1) {
  levels_[0] = {{0, 1}, std::make_unique<Packed[]>(1), 1};
}

void Subsequences::make_room(Level& level, std::size_t complements) {
  std::size_t bytes = 2 * edges_.size() * bytes_per_node_;  // a vector may hold twice what it uses
  for (const Level& other : levels_) {
    const std::size_t held = std::max(other.room, &other == &level ? complements : 0);
    bytes += held * sizeof(Packed) + other.starts.capacity() * sizeof(std::size_t);
  }
  if (bytes > memory_) throw std::bad_alloc();
  if (level.room < complements) {
    level.complements.reset(new Packed[complements]);
    level.room = complements;
  }
  level.starts.resize(edges_.size() + 1);
}

// C(xc,u) is C(x,u)c, together with C(x,u') if u = u'c.
void Subsequences::push(int letter, const Poll& poll) {
  const Level& before = levels_[word_.size()];
  Level& after = levels_[word_.size() + 1];
  const Node old_nodes = nodes();
  for (Node node = 0; node < old_nodes; ++node) {
    if (child(node, letter) != kNone) continue;
    children_[std::size_t{node} * letters_ + letter] = nodes();
    edges_.push_back({node, std::uint8_t(letter), std::uint8_t(edges_[node].length + 1)});
  }
  children_.resize(edges_.size() * letters_, kNone);
  make_room(after, 2 * before.starts[old_nodes]);

  const Packed* lists = before.complements.get();
  Packed *first = after.complements.get(), *out = first;
  const int bits = bits_;
  for (Node node = 0; node < nodes(); ++node) {
    if (node % 256 == 0) poll();
    const Packed *kept = lists, *kept_end = lists, *taken = lists, *taken_end = lists;
    if (node < old_nodes) kept += before.starts[node], kept_end += before.starts[node + 1];
    if (const Edge edge = edges_[node]; edge.letter == letter) {
      taken += before.starts[edge.parent], taken_end += before.starts[edge.parent + 1];
    }
    while (kept != kept_end && taken != taken_end) {
      const Packed a = *kept << bits | letter, b = *taken;
      *out++ = std::min(a, b);
      kept += a <= b, taken += b <= a;
    }
    while (kept != kept_end) *out++ = *kept++ << bits | letter;
    while (taken != taken_end) *out++ = *taken++;
    after.starts[node + 1] = out - first;
  }
  word_.push_back(letter_at(letter));
}

void Subsequences::pop() {
  word_.pop_back();
  const std::size_t old_nodes = levels_[word_.size()].starts.size() - 1;
  for (std::size_t node = old_nodes; node < edges_.size(); ++node) {
    children_[std::size_t{edges_[node].parent} * letters_ + edges_[node].letter] = kNone;
  }
  edges_.resize(old_nodes);
  children_.resize(old_nodes * letters_);
}

}  // namespace extremal
