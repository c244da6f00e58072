#include "tails.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace extremal {
namespace {

Tails::Tier empty_tier(std::size_t entries, std::size_t factors) {
  const std::size_t width = (entries + Tails::kFan - 1) / Tails::kFan * Tails::kFan;
  return {factors, std::vector<Tails::Size>(factors * width), std::vector<Count>(width)};
}

}  // namespace

Tails::Tails(int letters, int length) : letters_(letters), length_(length) {
  std::size_t count = 1;
  for (int i = 0; i < length; ++i) factors_ += count *= letters;
  tails_.resize(count);
  tiers_.push_back(empty_tier(count, factors_));
  Subsequences y(letters, length, std::numeric_limits<std::size_t>::max(), 0);
  tabulate(y, 0, 1);
  while (tiers_.back().mirrors.size() > kFan) add_tier();
  find_reach();
}

Count Tails::rank(const Word& w) const {
  Count rank = 0;
  for (int p = 0; p < length_; ++p) rank = rank * letters_ + letter_index(w[p]);
  return rank;
}

void Tails::tabulate(Subsequences& y, std::size_t index, std::size_t weight) {
  if (static_cast<int>(y.word().size()) < length_) {
    for (int letter = 0; letter < letters_; ++letter) {
      y.push(letter, [] {});
      tabulate(y, index + letter * weight, weight * letters_);
      y.pop();
    }
    return;
  }
  Tier& tier = tiers_[0];
  tails_[index] = y.word();
  tier.mirrors[index] = rank(renamed(Word(y.word().rbegin(), y.word().rend())));
  std::vector<std::uint32_t> numbers(y.nodes());
  for (Subsequences::Node node = 0; node < y.nodes(); ++node) {
    if (node) numbers[node] = extended(numbers[y.edge(node).parent], y.edge(node).letter, letters_);
    if (y.size(node) > std::numeric_limits<Size>::max())
      throw std::invalid_argument("the tails are too long");
    tier.sizes[tier.place(index, numbers[node])] = static_cast<Size>(y.size(node));
  }
}

void Tails::add_tier() {
  const Tier& below = tiers_.back();
  const std::size_t blocks = below.mirrors.size() / kFan;
  Tier tier = empty_tier(blocks, factors_);
  for (std::size_t block = 0; block < blocks; ++block) {
    const Count* mirrors = &below.mirrors[block * kFan];
    tier.mirrors[block] = *std::max_element(mirrors, mirrors + kFan);
    for (std::size_t z = 0; z < factors_; ++z) {
      const Size* sizes = &below.sizes[below.place(block * kFan, z)];
      Size most = 0;
      for (int i = 0; i < kFan; ++i) most = std::max(most, sizes[i]);
      tier.sizes[tier.place(block, z)] = most;
    }
  }
  tiers_.push_back(std::move(tier));
}

void Tails::find_reach() {
  reach_.resize(factors_ * (length_ + 1));
  for (std::size_t z = 0; z < factors_; ++z) {
    const Size* sizes = &tiers_.back().sizes[z * kFan];
    const Size most = *std::max_element(sizes, sizes + kFan);
    int length = 0;
    for (std::size_t start = z; start; start = (start - 1) / letters_) ++length;
    for (std::size_t start = z;; start = (start - 1) / letters_) {
      Size& reach = reach_[start * (length_ + 1) + length];
      reach = std::max(reach, most);
      if (!start) break;
    }
  }
}

}  // namespace extremal
