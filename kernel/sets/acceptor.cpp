#include "sets/acceptor.hpp"

#include <numeric>

#include "sets/subset_rule.hpp"

namespace scatfact {
namespace {

u32 count_states(const Acceptor& acceptor) {
  u32 largest = 0;
  for (size_t a = 0; a < acceptor.arcs.size(); a += 3)
    largest = std::max({largest, acceptor.arcs[a], acceptor.arcs[a + 1]});
  for (u32 state : acceptor.finals) largest = std::max(largest, state);
  return largest + 1;
}

// The arcs that leave each state, or those that enter it.
class Links {
 public:
  struct Link {
    u32 state, label;
  };
  enum Direction { kForward, kBackward };

  Links(const Acceptor& acceptor, Direction direction) : first_(count_states(acceptor) + size_t{2}, 0) {
    auto each_arc = [&](auto visit) {
      in_pieces(acceptor.arcs.size() / 3, [&](size_t begin, size_t end) {
        for (const u32* arc = &acceptor.arcs[3 * begin]; begin < end; ++begin, arc += 3)
          if (arc[2] == kNone || !acceptor.labels[arc[2]].empty())
            visit(arc[direction], Link{arc[1 - direction], arc[2]});
      });
    };
    each_arc([&](u32 from, Link) { ++first_[from + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    links_.resize(first_.back());
    each_arc([&](u32 from, Link link) { links_[first_[from + 1]++] = link; });
  }

  size_t states() const { return first_.size() - 2; }
  Span<Link> of(size_t state) const {
    return {links_.data() + first_[state], first_[state + 1] - first_[state]};
  }

 private:
  Buffer<size_t> first_;
  Buffer<Link> links_;
};

// For each number of letters, the states from which exactly so many lead to a final one.
class Endings {
 public:
  Endings(const Acceptor& acceptor, size_t length) : ends_(1, 0) {
    Links entering(acceptor, Links::kBackward);
    Buffer<size_t> listed_for(entering.states(), ~size_t{0});
    for (size_t letters = 0; letters <= length; ++letters) {
      auto add = [&](u32 state) {
        if (std::exchange(listed_for[state], letters) != letters) states_.push_back(state);
      };
      if (!letters) std::for_each(acceptor.finals.begin(), acceptor.finals.end(), add);
      for (size_t j = letters ? ends_[letters - 1] : 0; j < ends_[letters]; ++j, spend(4))
        for (auto [source, label] : entering.of(states_[j]))
          if (label != kNone) add(source);
      for (size_t j = ends_[letters]; j < states_.size(); ++j, spend(4))
        for (auto [source, label] : entering.of(states_[j]))
          if (label == kNone) add(source);
      if (states_.size() == ends_.back()) return;
      if (letters > entering.states() && length >= kNone) throw LimitReached{"letters", double(kNone - 1)};
      ends_.push_back(states_.size());
    }
  }

  Word with(size_t letters) const {
    if (letters >= ends_.size() - 1) return {};
    return {states_.data() + ends_[letters], ends_[letters + 1] - ends_[letters]};
  }

 private:
  Buffer<u32> states_;
  Buffer<size_t> ends_;
};

class AcceptorSteps {
 public:
  AcceptorSteps(const Acceptor& acceptor, size_t length)
      : leaving_(acceptor, Links::kForward),
        endings_(acceptor, length),
        length_(length),
        can_finish_(leaving_.states(), ~size_t{0}),
        reached_(leaving_.states(), false) {
    Buffer<u32> letters;
    for (Word label : acceptor.labels) letters.append(label);
    alphabet = alphabet_of(letters);
    for (Word label : acceptor.labels) {
      Buffer<u32>& ranks = ranks_.emplace_back();
      for (u32 letter : label) ranks.push_back(rank_in(alphabet, letter));
      spend(8 * label.size());
    }
  }

  // Empty if no word has the length.
  Members start() {
    expect(length_);
    Members members(can_finish_[0] == left_, 0);
    close(members);
    return members;
  }

  void begin_level(size_t level) { expect(length_ - level - 1); }

  template <class Add>
  void moves(u64 member, Add add) const {
    for (auto [target, label] : leaving_.of(member))
      if (label != kNone && can_finish_[target] == left_)
        for (u32 rank : ranks_[label]) add(rank, target);
  }

  void close(Members& members) {
    for (u64 member : members) reached_[member] = true;
    for (size_t j = 0; j < members.size(); ++j)
      for (auto [target, label] : leaving_.of(members[j]))
        if (label == kNone && can_finish_[target] == left_ && !std::exchange(reached_[target], true))
          members.push_back(target);
    for (u64 member : members) reached_[member] = false;
    sort_distinct(members);
  }

  Buffer<u32> alphabet;

 private:
  void expect(size_t left) {
    left_ = left;
    for (u32 state : endings_.with(left)) can_finish_[state] = left;
    spend(endings_.with(left).size());
  }

  Links leaving_;
  Endings endings_;
  size_t length_, left_ = 0;
  Buffer<size_t> can_finish_;  // `left_` for the states from which that many letters can
  Buffer<bool> reached_;
  Vector<Buffer<u32>> ranks_;  // of each label's letters
};

constexpr size_t kUnreached = ~size_t{0};

// For each state, the number of letters on some short path to it from one of the sources.
Buffer<size_t> distances(const Links& links, Word sources) {
  Buffer<size_t> letters(links.states(), kUnreached);
  Buffer<u32> queue;
  queue.append(sources);
  for (u32 source : sources) letters[source] = 0;
  for (size_t j = 0; j < queue.size(); ++j, spend(4))
    for (auto [state, label] : links.of(queue[j])) {
      if (letters[state] != kUnreached) continue;
      letters[state] = letters[queue[j]] + (label != kNone);
      queue.push_back(state);
    }
  return letters;
}

}  // namespace

Automaton accepted(const Acceptor& acceptor, size_t length) {
  AcceptorSteps steps(acceptor, length);
  Members start = steps.start();
  if (start.empty()) return {};
  SubsetRule rule(steps, steps.alphabet, start);
  return build(rule, length);
}

// If two accepted words differ in length, then so do two that are spelled by the paths found here and one
// arc.
std::vector<size_t> accepted_lengths(const Acceptor& acceptor) {
  const u32 start = 0;
  Links leaving(acceptor, Links::kForward);
  Buffer<size_t> before = distances(leaving, Word(&start, 1));
  Buffer<size_t> after = distances(Links(acceptor, Links::kBackward), acceptor.finals);
  size_t length = after[start];
  if (length == kUnreached) return {};
  for (size_t state = 0; state < leaving.states(); ++state, spend(4))
    for (auto [target, label] : leaving.of(state)) {
      if (before[state] == kUnreached || after[target] == kUnreached) continue;
      size_t other = before[state] + (label != kNone) + after[target];
      if (other != length) return {std::min(length, other), std::max(length, other)};
    }
  return {length};
}

}  // namespace scatfact
