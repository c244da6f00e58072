#include "recovery/plausibility.hpp"

#include "runtime/interner.hpp"

namespace scatfact {

bool may_be_complements(RecoveryProblem problem, const Automaton& S) {
  // What the prefixes that lead to a state have in common.
  struct Prefixes {
    u64 letters = 0;  // the sum of their letters' hashes
    size_t end = 0;   // all embed in w before this place; 0 until the state is reached
  };
  Word w = problem.given;
  Buffer<Prefixes> now(1, {}), next;
  for (size_t level = 0; level < S.length; ++level, std::swap(now, next)) {
    next.assign(S.width(level + 1), {});
    const Prefixes* from = now.data();
    for (Arc arc : S.arcs_of(level)) {
      Prefixes& to = next[arc.target];
      u64 letters = from->letters + finish(finish(arc.letter() + 1));
      if (to.end && to.letters != letters) return false;
      size_t place = from->end;
      if (!problem.finding_word) {
        place = std::find(w.begin() + place, w.end(), arc.letter()) - w.begin();
        if (place == w.size()) return false;
        spend(place - from->end);
      }
      to = {letters, std::max(to.end, place + 1)};
      from += arc.last();
    }
  }
  return true;
}

}  // namespace scatfact
