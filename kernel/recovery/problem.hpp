// What all the methods of recovery share: the question, and a bound on their work.
#pragma once

#include <optional>

#include "automaton/automaton.hpp"

namespace scatfact {

// With `finding_word`, u is given and w is unknown. Otherwise w is given, no shorter than a complement, and u
// is unknown.
struct RecoveryProblem {
  Word given;
  bool finding_word;

  size_t unknown_length(size_t complement_length) const {
    return finding_word ? given.size() + complement_length : given.size() - complement_length;
  }
};

// The steps that a method may still take. Unlike time, they run out at the same point on every machine.
class Allowance {
 public:
  struct Exhausted {};

  explicit Allowance(size_t steps) : left_(steps) {}
  // Takes the place of spend(). A step is a few nanoseconds.
  void use(size_t steps) {
    if (steps > left_) throw Exhausted{};
    left_ -= steps;
    if ((unreported_ += steps) > 4096) spend(std::exchange(unreported_, 0));
  }

 private:
  size_t left_, unreported_ = 0;
};

// The set that work(allowance) builds, or nothing if that takes more than so many steps.
template <class Work>
std::optional<Automaton> attempt(size_t steps, Work work) {
  try {
    Allowance allowance(steps);
    return work(allowance);
  } catch (Allowance::Exhausted) {
    return std::nullopt;
  }
}

}  // namespace scatfact
