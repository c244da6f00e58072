// Reads the unknown word letter by letter, and drops a prefix that cannot be a solution's. docs/recovery.md
// has the proof. The terms:
// - The probes are the least and the greatest word of S. Each must keep a split.
// - A scout deletes a prefix of u as early as it can, and then keeps every letter. It is a state of S.
// - A scout that leaves S becomes a stray, which must not be able to finish. So the probes lose the splits
// that
//   would let it. Only the stray that finishes most easily is remembered.
#include "recovery/sieve.hpp"

#include "automaton/driver.hpp"
#include "recovery/splits.hpp"

namespace scatfact {
namespace {

using Signed = std::ptrdiff_t;

Buffer<u32> extreme_word(const Automaton& S, bool greatest) { return Cursor(S, greatest).take(1); }

// For each j, the last place in y from which x[j:] embeds, or -1.
Buffer<Signed> last_starts(Word x, Word y) {
  Buffer<Signed> starts(x.size() + 1, Signed(y.size()));
  Signed place = Signed(y.size());
  for (size_t j = x.size(); j--; starts[j] = std::max<Signed>(place, -1)) {
    do --place;
    while (place >= 0 && y[place] != x[j]);
  }
  return starts;
}

// Keeps the bits from `begin` to before `end`, and tells whether any is set.
bool keep_between(u64* row, size_t row_size, size_t begin, size_t end) {
  u64 any = 0;
  for (size_t j = 0; j < row_size; ++j) any |= row[j] &= bits_below(end, j) & ~bits_below(begin, j);
  return any;
}

// A state's key is its stray, its top, a row of splits for each probe, and then its scouts.
class Sieve {
 protected:
  enum { kStray, kTop, kRows };

  Sieve(RecoveryProblem problem, const Automaton& S, size_t reach, Allowance& allowance)
      : S_(S),
        reach_(reach),
        length_(problem.unknown_length(S.length)),
        allowance_(allowance),
        probes_{extreme_word(S, false), extreme_word(S, true)},
        splits_{Splits(problem, probes_[0]), Splits(problem, probes_[1])},
        row_size_(splits_[0].row_size()),
        first_scout_(kRows + 2 * row_size_),
        next_(first_scout_ + 1, 0) {
    for (size_t probe : {0, 1}) splits_[probe].first_row(&next_[row_of(probe)]);
  }

  size_t row_of(size_t probe) const { return kRows + probe * row_size_; }

  // Starts from `next_`. A step(read, state, letter) leaves the next state there, or returns false.
  template <class Step>
  Automaton run(Step step) {
    return build_from_steps(next_, length_, [&](size_t read, Key state, Emit& emit) {
      for (u32 letter : splits_[0].next_letters(read, &state[row_of(0)])) {
        allowance_.use(8 + state.size());
        if (step(read, state, letter)) emit(letter, next_);
      }
    });
  }

  // Moves a probe on, and tells whether it has a split from `begin` to before `end`.
  bool move_probe(size_t probe, size_t read, Key state, u32 letter, size_t begin, size_t end) {
    splits_[probe].advance(read, letter, &state[row_of(probe)], &next_[row_of(probe)]);
    return keep_between(&next_[row_of(probe)], row_size_, begin, end);
  }

  const Automaton& S_;
  const size_t reach_, length_;
  Allowance& allowance_;
  const Buffer<u32> probes_[2];
  Splits splits_[2];
  const size_t row_size_, first_scout_;
  Buffer<u64> next_;
};

// The top is the number of letters of u that embed so far. The scouts have deleted that many, one fewer, and
// so on, as far as the reach. The stray is stored as one more than the letters that it has deleted, or 0.
class WordSieve : Sieve {
 public:
  WordSieve(Word u, const Automaton& S, size_t reach, Allowance& allowance)
      : Sieve({u, true}, S, reach, allowance),
        u_(u),
        rest_of_u_starts_{last_starts(u, probes_[0]), last_starts(u, probes_[1])} {}

  Automaton candidates() {
    return run([&](size_t read, Key state, u32 letter) {
      return move_scouts(read, state, letter) && move_probes(read, state, letter);
    });
  }

 private:
  bool comes_after(size_t deleted, u32 letter) const { return deleted < u_.size() && u_[deleted] == letter; }

  bool move_scouts(size_t read, Key state, u32 letter) {
    size_t top = state[kTop], stray = state[kStray];
    stray += stray && comes_after(stray - 1, letter);
    next_.resize(first_scout_);
    if (comes_after(top, letter)) next_.push_back(state[first_scout_]);
    next_[kTop] = top + comes_after(top, letter);
    for (size_t j = first_scout_; j < state.size() && next_.size() - first_scout_ < reach_; ++j) {
      size_t deleted = top - (j - first_scout_);
      if (deleted < stray) break;
      u32 scout = S_.follow(read - deleted, u32(state[j]), letter);
      if (scout == kNone)
        stray = deleted + 1;
      else
        next_.push_back(scout);
    }
    next_[kStray] = stray;
    return stray <= next_[kTop];
  }

  // The stray could finish beside a split that has deleted no more than it has, or that has so much of its
  // probe left that the rest of u embeds there.
  bool move_probes(size_t read, Key state, u32 letter) {
    size_t stray = next_[kStray];
    for (size_t probe : {0, 1}) {
      Signed fewest_kept = stray ? rest_of_u_starts_[probe][stray - 1] + 1 : 0;
      size_t end = size_t(std::max<Signed>(Signed(read) + 2 - fewest_kept, 0));
      if (!move_probe(probe, read, state, letter, stray, end)) return false;
    }
    return true;
  }

  Word u_;
  Buffer<Signed> rest_of_u_starts_[2];  // in each probe
};

// The top is the number of letters that the leftmost embedding has kept so far, and the one scout is its
// state. The stray is the number of letters that it has kept, or more than a complement has.
class FactorSieve : Sieve {
 public:
  FactorSieve(Word w, const Automaton& S, size_t reach, Allowance& allowance)
      : Sieve({w, false}, S, reach, allowance), w_(w) {}

  Automaton candidates() {
    if (embedded_prefix(w_, probes_[0]) < S_.length || embedded_prefix(w_, probes_[1]) < S_.length) return {};
    const Band bands[] = {{w_, probes_[0]}, {w_, probes_[1]}};  // the rest of a probe must embed in that of w
    next_[kStray] = S_.length + 1;
    send_scout(0);
    return run([&](size_t read, Key state, u32 letter) {
      size_t stray = state[kStray];
      while (stray <= S_.length && w_[read + stray] != letter) ++stray;
      auto move_probes = [&] {
        return move_probe(0, read, state, letter, bands[0].lowest(read + 1), stray) &&
               move_probe(1, read, state, letter, bands[1].lowest(read + 1), stray);
      };
      next_[kStray] = stray;
      if (!move_probes() || !move_top(read, state, letter)) return false;
      send_scout(read + 1);
      if (next_[kStray] < stray) {
        stray = next_[kStray];
        if (!move_probes()) return false;
      }
      return read + 1 < length_ || stray > S_.length;
    });
  }

 private:
  bool move_top(size_t read, Key state, u32 letter) {
    size_t top = state[kTop];
    u32 scout = u32(state[first_scout_]);
    for (; scout != kNone && w_[read + top] != letter; ++top) scout = S_.follow(top, scout, w_[read + top]);
    allowance_.use(top - state[kTop]);
    next_[kTop] = top;
    next_[first_scout_] = scout;
    return scout != kNone;
  }

  void send_scout(size_t read) {
    size_t kept = next_[kTop], end = std::min<size_t>(next_[kStray] - 1, kept + reach_);
    u32 scout = u32(next_[first_scout_]);
    for (; scout != kNone && kept < end; ++kept) scout = S_.follow(kept, scout, w_[read + kept]);
    allowance_.use(kept - next_[kTop]);
    if (scout == kNone) next_[kStray] = kept;
  }

  Word w_;
};

}  // namespace

std::optional<Automaton> sieve_candidates(RecoveryProblem problem, const Automaton& S, size_t reach,
                                          size_t steps) {
  return attempt(steps, [&](Allowance& allowance) {
    return problem.finding_word ? WordSieve(problem.given, S, reach, allowance).candidates()
                                : FactorSieve(problem.given, S, reach, allowance).candidates();
  });
}

}  // namespace scatfact
