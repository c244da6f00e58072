#include "sets/on_sets.hpp"
#include "sets/set_graph.hpp"
#include "sets/subset_rule.hpp"

namespace scatfact {
namespace {

// For each state, the arches of one of its endings: every word of that length embeds there.
Buffer<u32> arches_from(const Graph& w, size_t letters) {
  Buffer<u32> arches(w.states(), 0);
  if (letters > 64) return arches;
  Buffer<u64> unfinished(w.states(), 0);  // the letters before those arches
  for (u32 state = w.final(); state--; spend(8))
    for (auto [rank, target] : w.edges(state)) {
      u64 seen = unfinished[target] | u64{1} << rank;
      u32 count = arches[target] + (seen == bits_below(letters, 0));
      if (seen == bits_below(letters, 0)) seen = 0;
      if (std::pair(count, __builtin_popcountll(seen)) <=
          std::pair(arches[state], __builtin_popcountll(unfinished[state])))
        continue;
      arches[state] = count;
      unfinished[state] = seen;
    }
  return arches;
}

// Finds where each letter first occurs on the paths from some states. An occurrence does not count if any
// path to its end has an earlier one, since all that can follow it can follow that one too.
class FirstOccurrences {
 public:
  FirstOccurrences(const Graph& w, size_t letters) : w_(w), seen_(w.states(), {}), by_rank_(letters) {}

  // Calls visit(rank, states after it) for the letters that occur on an edge from a level below `end`.
  template <class Visit>
  void each_letter(Key members, size_t end, Visit visit) {
    for (u32 first = 0; first < by_rank_.size(); first += kBlock) {
      u32 count = std::min<u32>(kBlock, u32(by_rank_.size()) - first);
      search(members, end, first, count);
      for (u32 rank = first; rank < first + count; by_rank_[rank++].clear()) {
        sort_distinct(by_rank_[rank]);
        if (!by_rank_[rank].empty()) visit(rank, by_rank_[rank]);
      }
    }
  }

 private:
  static constexpr u32 kBlock = 63;  // letters that are sought at once
  static constexpr u64 kReached = u64{1} << kBlock;

  // The letters on the paths to a state: on their last edges, and before those.
  struct Seen {
    u64 last, earlier;
  };

  void reach(u32 state, u64 last, u64 earlier) {
    if (!seen_[state].earlier) next_.push_back(state);
    seen_[state].last |= last;
    seen_[state].earlier |= earlier | kReached;
  }

  void search(Key members, size_t end, u32 first, u32 count) {
    const u64* member = members.begin();
    for (size_t level = 0; !next_.empty() || member != members.end(); ++level) {
      if (next_.empty()) level = w_.level(u32(*member));
      for (; member != members.end() && w_.level(u32(*member)) == level; ++member) reach(u32(*member), 0, 0);
      std::swap(current_, next_);
      next_.clear();
      bool goes_on = member != members.end();
      for (u32 state : current_)
        goes_on |= (~(seen_[state].last | seen_[state].earlier) & bits_below(count, 0)) != 0;
      for (u32 state : current_) {
        auto [last, earlier] = std::exchange(seen_[state], {});
        for (u64 fresh = last & ~earlier; fresh; fresh &= fresh - 1)
          by_rank_[first + lowest_bit(fresh)].push_back(state);
        if (!goes_on || level >= end) continue;
        for (auto [rank, target] : w_.edges(state))
          reach(target, rank - first < count ? u64{1} << (rank - first) : 0, last | earlier);
      }
      meter_.add(4 * current_.size());
    }
  }

  const Graph& w_;
  Buffer<Seen> seen_;
  Buffer<u32> current_, next_;
  Vector<Members> by_rank_;
  Meter meter_;
};

}  // namespace

// A state is the set of states at which leftmost embeddings have ended, or one mark if every ending embeds.
Automaton scattered_factors_of_set(const Automaton& words, size_t length) {
  if (words.empty() || length > words.length) return {};
  constexpr u64 kUniversal = kNone;
  Buffer<u32> alphabet = letters_of(words);
  Graph w(words, alphabet);
  Buffer<u32> arches = arches_from(w, alphabet.size());
  FirstOccurrences occurrences(w, alphabet.size());
  return build_from_steps(u64{0}, length, [&](size_t level, Key state, Emit& emit) {
    size_t left = length - level - 1;
    if (state[0] == kUniversal) {
      for (u32 letter : alphabet) emit(letter, kUniversal);
      return;
    }
    occurrences.each_letter(state, w.length() - left, [&](u32 rank, const Members& members) {
      if (std::any_of(members.begin(), members.end(), [&](u64 member) { return arches[member] >= left; }))
        emit(alphabet[rank], kUniversal);
      else
        emit(alphabet[rank], members);
    });
  });
}

// A state is the set of states of U that leftmost embeddings have reached. A member waits for a later letter
// only if that could take it elsewhere than this letter does.
Automaton supersequences(const Automaton& factors, size_t length, Word alphabet) {
  if (factors.empty() || length < factors.length) return {};
  Graph u(factors, alphabet);
  Buffer<bool> forks(u.states(), false);
  for (u32 state = 0; state < u.final(); ++state, spend(4))
    for (Graph::Edge edge : u.edges(state)) forks[state] |= edge.target != u.edges(state)[0].target;
  Members next;
  return build_from_steps(u64{0}, length, [&](size_t level, Key state, Emit& emit) {
    for (u32 rank = 0; rank < alphabet.size(); ++rank) {
      next.clear();
      for (u64 member : state) {
        u32 target = u.follow(u32(member), rank);
        bool has_time = u.length() - u.level(u32(member)) < length - level;
        if (has_time && (target == kNone || forks[member])) next.push_back(member);
        if (target != kNone) next.push_back(target);
      }
      sort_distinct(next);
      if (next.empty()) continue;
      emit(alphabet[rank], next.back() == u.final() ? Key(&next.back(), 1) : Key(next));
    }
    if (alphabet.size() * state.size() > 256) spend(alphabet.size() * state.size());
  });
}

}  // namespace scatfact
