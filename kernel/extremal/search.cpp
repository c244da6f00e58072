// Cut w into a head x and a tail y. Each complement of u is one of u[:i] in x followed by one of u[i:] in y,
// so
//
//   |C(xy,u)| <= sum over i of |C(x,u[:i])| |C(y,u[i:])|.
//
// The heads' sizes are exact, and shared along the tree of prefixes. The tails' come from a table. Putting
// maxima in their place bounds many u, or many y, at once; only pairs that pass every bound are counted.
#include "search.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <type_traits>

namespace extremal {
namespace {

using Node = Subsequences::Node;
using Size = std::uint32_t;

// The compiler maps these to whatever vector instructions the target has.
using TailSizes = Tails::Size __attribute__((vector_size(Tails::kFan)));
using NarrowSums = std::uint16_t __attribute__((vector_size(Tails::kFan * 2)));
using WideSums = std::uint64_t __attribute__((vector_size(Tails::kFan * 8)));

class Search {
 public:
  Search(int n, const Tails& tails, Records& records, std::size_t memory, const Poll& poll)
      : n_(n),
        letters_(tails.letters()),
        head_length_(n - tails.length()),
        stride_(head_length_ + 1),
        tails_(tails),
        records_(records),
        poll_(poll),
        head_(letters_, head_length_, memory, stride_ * sizeof(Size)) {}

  void visit_heads(const Word& prefix) {
    const int depth = static_cast<int>(head_.word().size());
    if (depth == head_length_) return search_head();
    const int choices = std::min(distinct_letters(head_.word()) + 1, letters_);
    for (int letter = 0; letter < choices; ++letter) {
      if (depth < static_cast<int>(prefix.size()) && prefix[depth] != letter_at(letter)) continue;
      head_.push(letter, poll_);
      visit_heads(prefix);
      head_.pop();
    }
  }

 private:
  void search_head() {
    const Word& head = head_.word();
    find_largest_below();
    w_ = head;
    w_.resize(n_);
    head_rank_ = tails_.rank(head);
    least_arches_ = distinct_letters(head) == letters_ ? arches(head) : 0;
    for (length_ = 0; length_ <= n_; ++length_) {
      needed_ = records_.needed_after(head, length_, least_arches_);
      ceiling_ = most_arrangements(n_ - length_, letters_);
      first_cut_ = std::max(0, length_ - tails_.length());
      last_cut_ = std::min(length_, head_length_);
      u_.resize(length_);
      visit_factors(0, Subsequences::kRoot);
    }
  }

  // For each node and each i, the largest |C(x,p)| over the p of length i at or below the node.
  void find_largest_below() {
    const std::size_t cells = std::size_t{head_.nodes()} * stride_;
    largest_below_.clear();
    largest_below_.reserve(cells);
    while (largest_below_.size() < cells) {  // in steps: it can take seconds
      poll_();
      largest_below_.resize(std::min(largest_below_.size() + (1 << 20), cells));
    }
    for (Node node = head_.nodes(); node--;) {
      if (node % 4096 == 0) poll_();
      const Subsequences::Edge edge = head_.edge(node);
      Size* own = &largest_below_[std::size_t{node} * stride_];
      own[edge.length] = head_.size(node);
      if (node == Subsequences::kRoot) break;
      Size* above = &largest_below_[std::size_t{edge.parent} * stride_];
      for (int i = edge.length; i < stride_; ++i) above[i] = std::max(above[i], own[i]);
    }
  }

  // Tries every u that begins with u_[:depth], which is `node` of the head's trie or kNone.
  void visit_factors(int depth, Node node) {
    if (++visits_ % 256 == 0) poll_();
    const bool embeds = node != Subsequences::kNone;
    head_sizes_[depth] = embeds ? head_.size(node) : 0;
    rests_[depth][depth] = 0;
    Count bound = 0;
    for (int i = first_cut_; i <= std::min(depth, last_cut_); ++i) {
      bound += Count{head_sizes_[i]} * tails_.reach(length_ - i, rests_[depth][i]);
    }
    for (int i = std::max(first_cut_, depth + 1); embeds && i <= last_cut_; ++i) {
      bound += Count{largest_below_[std::size_t{node} * stride_ + i]} * tails_.reach(length_ - i, 0);
    }
    if (bound < needed_ || ceiling_ < needed_) return;
    if (depth == length_) {
      const std::size_t top = tails_.tiers().size() - 1;
      return bound <= UINT16_MAX ? visit_tails<NarrowSums>(top, 0) : visit_tails<WideSums>(top, 0);
    }
    for (int letter = 0; letter < letters_; ++letter) {
      u_[depth] = letter_at(letter);
      for (int i = first_cut_; i <= depth; ++i)
        rests_[depth + 1][i] = extended(rests_[depth][i], letter, letters_);
      visit_factors(depth + 1, embeds ? head_.child(node, letter) : node);
    }
  }

  // Tries u_ with the tails of kFan neighbouring blocks. The narrower the sums, the more are added at once.
  template <class Sums>
  void visit_tails(std::size_t height, std::size_t first) {
    const Tails::Tier& tier = tails_.tiers()[height];
    Sums bounds{};
    using Sum = std::decay_t<decltype(bounds[0])>;
    for (int i = first_cut_; i <= last_cut_; ++i) {
      TailSizes sizes;
      std::memcpy(&sizes, &tier.sizes[tier.place(first, rests_[length_][i])], sizeof sizes);
      bounds += __builtin_convertvector(sizes, Sums) * static_cast<Sum>(head_sizes_[i]);
    }
    unsigned promising = 0;
    for (int block = 0; block < Tails::kFan; ++block)
      promising |= unsigned{bounds[block] >= needed_} << block;
    for (; promising; promising &= promising - 1) {
      const std::size_t block = first + __builtin_ctz(promising);
      if (tier.mirrors[block] < head_rank_) continue;  // each of these words has a lesser reverse
      if (height) {
        visit_tails<Sums>(height - 1, block * Tails::kFan);
      } else {
        try_tail(tails_.tail(block));
      }
    }
  }

  void try_tail(const Word& tail) {
    if (++visits_ % 256 == 0) poll_();
    std::copy(tail.begin(), tail.end(), w_.begin() + head_length_);
    if (is_least_of_class(w_) && records_.offer(w_, u_)) {
      needed_ = records_.needed_after(head_.word(), length_, least_arches_);
    }
  }

  const int n_, letters_, head_length_, stride_;
  const Tails& tails_;
  Records& records_;
  const Poll& poll_;
  Subsequences head_;
  unsigned visits_ = 0;

  // Of the current head.
  std::vector<Size> largest_below_;
  Count head_rank_ = 0;
  int least_arches_ = 0;

  // Of the current length of u.
  int length_ = 0, first_cut_ = 0, last_cut_ = 0;
  Count needed_ = 0;
  double ceiling_ = 0;

  // Of the current pair.
  Word w_, u_;
  std::array<Size, kLongest + 1> head_sizes_{};                                // [i]: |C(x,u[:i])|
  std::array<std::array<std::uint32_t, kLongest + 1>, kLongest + 1> rests_{};  // [d][i]: the number of u[i:d]
};

}  // namespace

void search(int n, const Word& prefix, const Tails& tails, Records& records, std::size_t memory,
            const Poll& poll) {
  Search(n, tails, records, memory, poll).visit_heads(prefix);
}

}  // namespace extremal
