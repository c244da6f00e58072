#include "sets/class_chain.hpp"
#include "sets/on_sets.hpp"
#include "sets/set_graph.hpp"
#include "sets/subset_rule.hpp"

namespace scatfact {
namespace {

// A member is a state of U above a state of W. Deleting a letter advances both, and keeping it only W's.
u64 member_of(u32 in_w, u32 in_u) { return u64{in_u} << 32 | in_w; }

// The next three classes tell whether some ending of U, from a state, embeds in some ending of W.

class EmbedsInWord {
 public:
  EmbedsInWord(const Graph& w, const Graph& u, size_t letters) : ends_(u.states(), 0) {
    Vector<Buffer<u32>> places(letters);
    for (u32 place = 0; place < w.length(); ++place) places[w.edges(place)[0].rank].push_back(place);
    ends_[u.final()] = w.length() + 1;
    for (u32 state = u.final(); state--; spend(16))
      for (auto [rank, target] : u.edges(state)) {
        const u32* past = std::partition_point(places[rank].begin(), places[rank].end(),
                                               [end = ends_[target]](u32 place) { return place + 1 < end; });
        if (past != places[rank].begin()) ends_[state] = std::max(ends_[state], past[-1] + 1);
      }
  }
  bool operator()(u32 in_w, u32 in_u) const { return in_w < ends_[in_u]; }

 private:
  Buffer<u32> ends_;  // one past the last place of w from which it does
};

class WordEmbeds {
 public:
  WordEmbeds(const Graph& w, const Graph& u) : least_(w.states(), u.length()) {
    for (u32 state = w.final(); state--; spend(4))
      for (auto [rank, target] : w.edges(state)) {
        u32 place = least_[target];
        least_[state] = std::min(least_[state], place - (place && u.edges(place - 1)[0].rank == rank));
      }
  }
  bool operator()(u32 in_w, u32 in_u) const { return in_u >= least_[in_w]; }

 private:
  Buffer<u32> least_;  // the first place of u from which it does
};

// A search in depth that remembers its answers. A table of all pairs would be far larger.
class SetEmbeds {
 public:
  SetEmbeds(const Graph& w, const Graph& u) : w_(w), u_(u) {}

  bool operator()(u32 in_w, u32 in_u) {
    bool found = enter(in_w, in_u);
    for (; !found && !path_.empty(); spend(16)) {
      Visit& visit = path_.back();
      Span<Graph::Edge> edges = w_.edges(visit.in_w);
      if (visit.tried == 2 * edges.size()) {
        path_.resize(path_.size() - 1);
        continue;
      }
      auto [rank, target] = edges[visit.tried / 2];
      u32 next = visit.tried++ % 2 ? visit.in_u : u_.follow(visit.in_u, rank);
      found = next != kNone && enter(target, next);
    }
    for (const Visit& visit : path_) embeds_[visit.number] = true;
    path_.clear();
    return found;
  }

 private:
  struct Visit {
    u32 in_w, in_u, number, tried;
  };

  // Whether the answer is known to be yes. A new pair joins the path.
  bool enter(u32 in_w, u32 in_u) {
    if (in_u == u_.final()) return true;
    if (w_.length() - w_.level(in_w) < u_.length() - u_.level(in_u)) return false;
    u64 member = member_of(in_w, in_u);
    u32 number = pairs_.intern(Key(&member, 1));
    if (number < embeds_.size()) return embeds_[number];
    embeds_.push_back(false);
    path_.push_back({in_w, in_u, number, 0});
    return false;
  }

  const Graph &w_, &u_;
  Interner pairs_;
  Buffer<bool> embeds_;
  Buffer<Visit> path_;
};

template <class Embeds>
class ComplementSteps {
 public:
  ComplementSteps(const Graph& w, const Graph& u, Embeds& embeds) : w_(w), u_(u), embeds_(embeds) {}

  void begin_level(size_t) {}

  template <class Add>
  void moves(u64 member, Add add) {
    u32 in_u = u32(member >> 32);
    for (auto [rank, target] : w_.edges(u32(member)))
      if (embeds_(target, in_u)) add(rank, member_of(target, in_u));
  }

  // A deletion leads to a greater member, which is therefore still to be visited.
  void close(Members& members) {
    for (size_t j = 0; j < members.size(); ++j) {
      u64 member = members[j];
      for (auto [rank, target] : w_.edges(u32(member))) {
        u32 in_u = u_.follow(u32(member >> 32), rank);
        if (in_u != kNone && embeds_(target, in_u)) insert(members, member_of(target, in_u));
      }
    }
  }

 private:
  static void insert(Members& members, u64 member) {
    if (member > members.back()) return members.push_back(member);
    size_t place = std::lower_bound(members.begin(), members.end(), member) - members.begin();
    if (members[place] == member) return;
    members.extend(1);
    std::copy_backward(&members[place], members.end() - 1, members.end());
    members[place] = member;
    if (members.size() - place > 4096) spend((members.size() - place) / 8);
  }

  const Graph &w_, &u_;
  Embeds& embeds_;
};

// Calls drive(rule, length), unless nothing embeds.
template <class Result>
Result complement_by(Result (*drive)(Rule&, size_t), const Automaton& words, const Automaton& factors) {
  if (words.empty() || factors.empty() || factors.length > words.length) return {};
  Buffer<u32> alphabet = joint_alphabet({&words, &factors});
  Graph w(words, alphabet), u(factors, alphabet);
  if (w.is_one_word() && ClassChainRule::suits(u, alphabet)) {
    try {
      ClassChainRule rule(w, u, alphabet);
      return rule.embeds() ? drive(rule, w.length() - u.length()) : Result();
    } catch (const ClassChainRule::TooWide&) {  // start again, with sets of any width
    }
  }
  auto run = [&](auto embeds) -> Result {
    if (!embeds(0, 0)) return {};
    ComplementSteps steps(w, u, embeds);
    Members start(1, 0);
    steps.close(start);
    SubsetRule rule(steps, alphabet, start);
    return drive(rule, w.length() - u.length());
  };
  if (w.is_one_word()) return run(EmbedsInWord(w, u, alphabet.size()));
  return u.is_one_word() ? run(WordEmbeds(w, u)) : run(SetEmbeds(w, u));
}

}  // namespace

Automaton complement_of_sets(const Automaton& w, const Automaton& u) { return complement_by(build, w, u); }

Natural complement_size_of_sets(const Automaton& w, const Automaton& u) {
  return complement_by(count_words, w, u);
}

}  // namespace scatfact
