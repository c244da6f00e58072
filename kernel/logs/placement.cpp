// A state says how far each job has come. Of all ways to a state only the one that ends earliest in w
// matters, as it leaves the most room. So the number of states does not depend on the length of w.
#include "logs/placement.hpp"

#include <numeric>
#include <tuple>

#include "logs/places.hpp"
#include "runtime/interner.hpp"
#include "sets/set_graph.hpp"

namespace scatfact {
namespace {

// All states of some jobs, as the numbers that have the jobs' own states for digits. Each step leads up.
class Product {
 public:
  explicit Product(Span<Graph> jobs) : jobs_(jobs) {
    for (const Graph& job : jobs)
      if (__builtin_mul_overflow(states, job.states(), &states)) throw LimitReached{"states", double(kNone)};
  }

  // Calls visit(rank, target).
  template <class Visit>
  void each_step(u32 state, Visit visit) const {
    u32 stride = 1;
    for (const Graph& job : jobs_) {
      u32 own = state / stride % job.states();
      for (auto [rank, target] : job.edges(own)) visit(rank, state + (target - own) * stride);
      spend(16 * job.edges(own).size());
      stride *= job.states();
    }
  }

  // For each state, one past the last position from which the rest fits into w; 0 if it never does.
  Buffer<u32> deadlines(const Places& places) const {
    Buffer<u32> deadline(states, 0);
    deadline.back() = places.size + 1;
    for (u32 state = states - 1; state--;)
      each_step(state, [&](u32 rank, u32 target) {
        if (deadline[target])  // kNone + 1 is 0
          deadline[state] = std::max(deadline[state], places.previous(rank, deadline[target] - 1) + 1);
      });
    return deadline;
  }

  u32 states = 1;

 private:
  Span<Graph> jobs_;
};

Vector<Graph> graphs_of(const std::vector<const Automaton*>& jobs, Word alphabet) {
  Vector<Graph> graphs;
  for (const Automaton* job : jobs) graphs.emplace_back(*job, alphabet);
  return graphs;
}

// Level k holds the states in which the jobs have taken k letters in all.
class Search {
 public:
  Search(Word w, const std::vector<const Automaton*>& jobs)
      : alphabet_(joint_alphabet(jobs)), places_(w, alphabet_), jobs_(graphs_of(jobs, alphabet_)) {
    for (size_t j = 0; j < jobs.size(); ++j) {
      deadlines_.push_back(Product({&jobs_[j], 1}).deadlines(places_));
      twins_.push_back(kNone);
      for (u32 earlier = 0; earlier < j; ++earlier, spend(4))
        if (equal(*jobs[earlier], *jobs[j])) twins_.back() = earlier;
      letters_ += jobs_[j].length();
    }
  }

  Placement run(size_t width) {
    bool exhaustive = true;
    Buffer<u64> states(jobs_.size(), 0);
    Buffer<u32> order;
    trail_.push_back({});
    for (size_t level = 0, first = 0; level < letters_; ++level) {
      progress.set(level, letters_);
      reached_.clear();
      offers_.clear();
      for (size_t s = first; s < trail_.size(); ++s)
        expand(u32(s), &states[(s - first) * jobs_.size()], level);
      if (offers_.empty()) return {std::nullopt, exhaustive};
      order.resize(offers_.size());
      std::iota(order.begin(), order.end(), 0);
      if (order.size() > width) {
        exhaustive = false;
        sort_with_budget(order.begin(), order.end(), [&](u32 a, u32 b) { return is_better(a, b); });
        order.resize(width);
      }
      first = trail_.size();
      if (first + order.size() >= kNone) throw LimitReached{"states", double(kNone)};
      states.clear();
      for (u32 number : order) {
        states.append(reached_[number]);
        trail_.push_back(offers_[number].step);
      }
    }
    return {positions(), exhaustive};
  }

 private:
  struct Step {
    u32 end, job, from;  // the job took the letter before `end`, after the step of this number
  };
  struct Offer {
    Step step;
    double pressure;  // high if some job is near its deadline
  };

  bool is_better(u32 a, u32 b) const {
    const Offer &x = offers_[a], &y = offers_[b];
    return std::tie(x.step.end, x.pressure, a) < std::tie(y.step.end, y.pressure, b);
  }

  void expand(u32 from, u64* state, size_t level) {
    // No step need lie past a position by which some job can take its next letter, whichever that is.
    u32 horizon = kNone, start = trail_[from].end;
    moves_.clear();
    for (u32 j = 0; j < jobs_.size(); ++j) {
      if (state[j] == jobs_[j].final() || (twins_[j] != kNone && state[twins_[j]] == state[j])) continue;
      u32 last = 0;
      for (auto [rank, target] : jobs_[j].edges(u32(state[j])))
        if (u32 p = places_.next(rank, start); p != kNone && p + 1 < deadlines_[j][target]) {
          moves_.push_back({p, j, target});
          last = std::max(last, p);
        }
      horizon = std::min(horizon, last);
      spend(16 * jobs_[j].edges(u32(state[j])).size());
    }
    for (auto [p, j, target] : moves_)
      if (p <= horizon && places_.size - p >= letters_ - level) {
        u64 before = std::exchange(state[j], target);
        offer({state, jobs_.size()}, {p + 1, j, from});
        state[j] = before;
      }
  }

  void offer(Key state, Step step) {
    double pressure = 0;
    for (size_t j = 0; j < jobs_.size(); ++j) {
      u32 deadline = deadlines_[j][state[j]];
      if (deadline <= step.end) return;
      pressure += 1.0 / (deadline - step.end);
    }
    spend(4 * jobs_.size());
    u32 number = reached_.intern(state);
    if (number == offers_.size())
      offers_.push_back({step, pressure});
    else if (step.end < offers_[number].step.end)
      offers_[number] = {step, pressure};
  }

  Buffer<u32> positions() const {
    Buffer<u32> found(letters_), ends;
    for (const Graph& job : jobs_) ends.push_back(job.length() + (ends.empty() ? 0 : ends.back()));
    for (size_t s = trail_.size() - 1; s; s = trail_[s].from)
      found[--ends[trail_[s].job]] = trail_[s].end - 1;
    return found;
  }

  struct Move {
    u32 position, job, target;
  };

  Buffer<u32> alphabet_;
  Places places_;
  Vector<Graph> jobs_;
  Vector<Buffer<u32>> deadlines_;
  Buffer<u32> twins_;  // the last equal job before each; of two in one state, only the first need move
  size_t letters_ = 0;
  Buffer<Step> trail_;  // how each state that was kept was reached
  Interner reached_;    // the states of the next level, each with its offer
  Buffer<Offer> offers_;
  Buffer<Move> moves_;
};

}  // namespace

Placement place(Word w, const std::vector<const Automaton*>& jobs, size_t width) {
  return Search(w, jobs).run(width);
}

// A step can take its letter anywhere between the earliest end of its source and the deadline of its target.
Buffer<char> usable_positions(Word w, const std::vector<const Automaton*>& jobs) {
  Buffer<u32> alphabet = joint_alphabet(jobs);
  Places places(w, alphabet);
  Vector<Graph> graphs = graphs_of(jobs, alphabet);
  Product product(graphs);
  Buffer<u32> deadline = product.deadlines(places), end(product.states, kNone);
  Buffer<u32> reach(places.all.size(), 0);  // from each index on, the indices before this one are usable
  end[0] = 0;
  for (u32 state = 0; state < product.states; ++state)
    if (end[state] < deadline[state])
      product.each_step(state, [&](u32 rank, u32 target) {
        u32 p = places.next(rank, end[state]);
        if (p == kNone || p + 1 >= deadline[target]) return;
        end[target] = std::min(end[target], p + 1);
        u32& furthest = reach[places.index(rank, p)];
        furthest = std::max(furthest, places.index(rank, deadline[target] - 1));
      });
  Buffer<char> usable(w.size(), 0);
  for (u32 at = 0, furthest = 0; at < reach.size(); ++at, spend(1))
    usable[places.all[at]] = at < (furthest = std::max(furthest, reach[at]));
  return usable;
}

}  // namespace scatfact
