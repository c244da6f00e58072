#include "recovery/narrowing.hpp"

#include "automaton/driver.hpp"
#include "recovery/splits.hpp"

namespace scatfact {
namespace {

// A copy of the candidates' arcs, of which those to kNone are cut.
class Graph {
 public:
  explicit Graph(const Automaton& set) : set(set) { arcs_.append(set.arcs); }

  // Calls visit(state, arc) for the arcs of a level that are not cut.
  template <class Visit>
  SCATFACT_INLINE void each_arc(size_t level, Visit visit) {
    Arc* arc = &arcs_[set.first_arc[set.first_state[level]]];
    for (u32 state = 0, width = set.width(level); state < width; state += arc++->last())
      if (arc->target != kNone) visit(state, *arc);
  }

  Automaton minimal() const {
    return build_from_steps(u64{0}, set.length, [&](size_t level, Key state, Emit& emit) {
      const u32* first_arc = &set.first_arc[set.first_state[level] + state[0]];
      for (Arc arc : Span<Arc>(&arcs_[first_arc[0]], first_arc[1] - first_arc[0]))
        if (arc.target != kNone) emit(arc.letter(), arc.target);
    });
  }

  const Automaton& set;

 private:
  Buffer<Arc> arcs_;
};

// For each state of the graph, the splits that some suffix completes.
class LiveSplits {
 public:
  SCATFACT_INLINE void find(Graph& graph, Splits& splits) {
    set_ = &graph.set;
    row_size_ = splits.row_size();
    rows_.assign(set_->states() * row_size_, 0);
    splits.last_row(at(set_->length, 0));
    for (size_t level = set_->length; level--; spend(set_->width(level) * row_size_)) {
      u64 *rows = at(level, 0), *next_rows = at(level + 1, 0);
      graph.each_arc(level, [&, size = row_size_](u32 state, Arc arc) SCATFACT_INLINE {
        splits.add_sources(level, arc.letter(), next_rows + arc.target * size, rows + state * size);
      });
    }
  }

  // Drops the other splits from a state's row, and tells whether any is left.
  bool keep_live(size_t level, u32 state, u64* row) {
    const u64* live = at(level, state);
    u64 any = 0;
    for (size_t j = 0, size = row_size_; j < size; ++j) any |= row[j] &= live[j];
    return any;
  }

 private:
  u64* at(size_t level, u32 state) { return &rows_[size_t{set_->first_state[level] + state} * row_size_]; }

  const Automaton* set_;
  size_t row_size_;
  Buffer<u64> rows_;
};

// Cuts the arcs that no live split passes, and returns the number of splits that are left.
SCATFACT_INLINE inline size_t cut_unused_arcs(Graph& graph, Splits& splits, LiveSplits& live) {
  size_t size = splits.row_size(), count = 0;
  Buffer<u64> rows(size), next_rows, moved(size);
  splits.first_row(rows.data());
  for (size_t level = 0; level < graph.set.length; ++level, std::swap(rows, next_rows)) {
    next_rows.assign(graph.set.width(level + 1) * size, 0);
    graph.each_arc(level, [&](u32 state, Arc& arc) SCATFACT_INLINE {
      splits.advance(level, arc.letter(), &rows[state * size], moved.data());
      if (!live.keep_live(level + 1, arc.target, moved.data())) {
        arc.target = kNone;
        return;
      }
      for (size_t j = 0; j < size; ++j) next_rows[arc.target * size + j] |= moved[j];
    });
    for (u64 bits : next_rows) count += __builtin_popcountll(bits);
  }
  return count;
}

Automaton all_words(Word alphabet, size_t length) {
  return build_from_steps(u64{0}, length, [&](size_t, Key, Emit& emit) {
    for (u32 letter : alphabet) emit(letter, u64{0});
  });
}

// A state is one of the candidates', and then a row of splits. Only live splits are kept, so none is a dead
// end.
Automaton intersection(const Automaton& candidates, Splits& splits, Allowance& allowance) {
  if (candidates.empty()) return {};
  allowance.use(candidates.arcs.size() * splits.row_size());
  Graph graph(candidates);
  LiveSplits live;
  live.find(graph, splits);
  Buffer<u64> next(1 + splits.row_size(), 0);
  splits.first_row(&next[1]);
  if (!live.keep_live(0, 0, &next[1])) return {};
  return build_from_steps(next, candidates.length, [&](size_t read, Key state, Emit& emit) {
    Span<Arc> arcs = candidates.arcs_of(read, u32(state[0]));
    allowance.use(16 + arcs.size() * state.size());
    for (Arc arc : arcs) {
      next[0] = arc.target;
      splits.advance(read, arc.letter(), &state[1], &next[1]);
      if (live.keep_live(read + 1, arc.target, &next[1])) emit(arc.letter(), next);
    }
  });
}

}  // namespace

std::optional<Automaton> candidates_leaving(RecoveryProblem problem, const Automaton* candidates, Word v,
                                            size_t steps) {
  return attempt(steps, [&](Allowance& allowance) {
    Splits splits(problem, v);
    if (candidates) return intersection(*candidates, splits, allowance);
    size_t length = problem.unknown_length(v.size());
    allowance.use(length * splits.alphabet().size());
    return intersection(all_words(splits.alphabet(), length), splits, allowance);
  });
}

std::pair<Automaton, std::vector<size_t>> trim_candidates(RecoveryProblem problem,
                                                          const Automaton& candidates,
                                                          std::vector<Word> words) {
  Graph graph(candidates);
  LiveSplits live;
  std::vector<size_t> counts;
  for (Word v : words) {
    Splits splits(problem, v);
    run_hot([&]() SCATFACT_INLINE {
      live.find(graph, splits);
      counts.push_back(cut_unused_arcs(graph, splits, live));
    });
  }
  return {graph.minimal(), counts};
}

}  // namespace scatfact
