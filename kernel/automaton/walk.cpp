#include "automaton/walk.hpp"

#include <cmath>
#include <numeric>

namespace scatfact {
namespace {

void copy(Key from, Buffer<u64>& to) {
  to.clear();
  to.append(from);
}

}  // namespace

Walk::Walk(std::unique_ptr<Steps> steps)
    : steps_(std::move(steps)),
      block_(std::max(std::min<size_t>(steps_->length + 2, 256), size_t(std::sqrt(steps_->length)))),
      padding_(block_ - 1 - steps_->length % block_),
      recent_(block_),
      firsts_(block_of(steps_->length) + 1),
      ranks_(steps_->length),
      word_(steps_->length) {
  copy(steps_->start, firsts_[0]);
  copy(steps_->start, state_at(0));
}

void Walk::descend(size_t level, u32 from) {
  for (; level < steps_->length; ++level, from = 0) {
    Steps::Choice choice = steps_->choose(level, state_at(level), from);
    if (choice.second != Steps::kNoLetter) forks_.push_back({u32(level), choice.second});
    word_[level] = steps_->alphabet[ranks_[level] = choice.least];
    steps_->step(level, state_at(level), choice.least, state_at(level + 1));
    if (block_of(level + 1) != block_of(level)) copy(state_at(level + 1), firsts_[block_of(level + 1)]);
    spend(32 + 8 * state_at(level).size());
  }
}

void Walk::return_to(size_t level) {
  size_t block = block_of(level), first = block ? block * block_ - padding_ : 0;
  if (block == block_of(steps_->length)) return;
  copy(firsts_[block], state_at(first));
  for (size_t k = first; k < level; ++k) {
    steps_->step(k, state_at(k), ranks_[k], state_at(k + 1));
    spend(16 + 4 * state_at(k).size());
  }
}

std::pair<Buffer<u32>, size_t> Walk::take(size_t count) {
  Buffer<u32> words;
  size_t taken = 0;
  for (; taken < count; ++taken) {
    if (!std::exchange(started_, true) && !steps_->start.empty()) {
      descend(0, 0);
    } else if (forks_.empty()) {
      break;
    } else {
      Fork fork = forks_.back();
      forks_.resize(forks_.size() - 1);
      return_to(fork.level);
      descend(fork.level, fork.rank);
    }
    words.append(word_);
    spend(word_.size() / 8);
  }
  return {std::move(words), taken};
}

// Every prefix leads to a word, so counting prefixes counts a subset. Only the states with the most prefixes
// are followed further; each prefix of the others stands for one word.
bool Walk::surely_exceeds(u64 bound) const {
  constexpr size_t kFollowed = 512;
  if (steps_->start.empty()) return false;
  Interner states[2];
  Buffer<u64> prefixes[2], next;
  Buffer<u32> order;
  states[0].intern(steps_->start);
  prefixes[0].push_back(1);
  u64 words = 1;
  for (size_t level = 0, now = 0; level < steps_->length && words <= bound; ++level, now ^= 1) {
    order.resize(states[now].size());
    std::iota(order.begin(), order.end(), 0u);
    if (order.size() > kFollowed) {
      std::nth_element(order.begin(), order.begin() + kFollowed, order.end(),
                       [&](u32 a, u32 b) { return prefixes[now][a] > prefixes[now][b]; });
      order.resize(kFollowed);
    }
    states[!now].clear();
    prefixes[!now].clear();
    for (u32 state : order) {
      for (u32 from = 0; from != Steps::kNoLetter && words <= bound;) {
        Steps::Choice choice = steps_->choose(level, states[now][state], from);
        steps_->step(level, states[now][state], choice.least, next);
        u32 target = states[!now].intern(next);
        if (target == prefixes[!now].size()) prefixes[!now].push_back(0);
        prefixes[!now][target] += prefixes[now][state];
        if (from) words += prefixes[now][state];
        from = choice.second;
        spend(32 + 8 * states[now][state].size());
      }
    }
  }
  return words > bound;
}

}  // namespace scatfact
