// C(x,u) for all u at once, for a word x that grows and shrinks at its end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "word.hpp"

namespace extremal {

// The bits that one letter takes in a packed word.
inline int letter_bits(int letters) { return 32 - __builtin_clz((letters - 1) | 1); }

// The trie of the subsequences u of x, each with its complements as a sorted list of packed words.
// A node keeps its number while x grows, and comes after its parent.
class Subsequences {
 public:
  using Node = std::uint32_t;
  static constexpr Node kRoot = 0, kNone = ~Node{0};

  struct Edge {
    Node parent;
    std::uint8_t letter, length;
  };

  // `bytes_per_node` is what the owner keeps beside each node, and counts towards `memory`.
  Subsequences(int letters, int longest, std::size_t memory, std::size_t bytes_per_node);

  void push(int letter, const Poll& poll);
  void pop();

  const Word& word() const { return word_; }
  Node nodes() const { return static_cast<Node>(edges_.size()); }
  const Edge& edge(Node node) const { return edges_[node]; }
  Node child(Node node, int letter) const { return children_[std::size_t{node} * letters_ + letter]; }
  std::uint32_t size(Node node) const {
    const auto& starts = levels_[word_.size()].starts;
    return static_cast<std::uint32_t>(starts[node + 1] - starts[node]);
  }

 private:
  using Packed = std::uint64_t;

  struct Level {
    std::vector<std::size_t> starts;        // of each node's list, and the end of the last
    std::unique_ptr<Packed[]> complements;  // not a vector, which would spend long on clearing it
    std::size_t room = 0;
  };

  void make_room(Level& level, std::size_t complements);

  const int letters_, bits_;
  const std::size_t memory_, bytes_per_node_;
  Word word_;
  std::vector<Edge> edges_;
  std::vector<Node> children_;
  std::vector<Level> levels_;  // one for each prefix of x
};

}  // namespace extremal
