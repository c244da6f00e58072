#pragma once

#include <utility>

#include "runtime/budget.hpp"

namespace scatfact {

// All the steps that this thread has reported to spend(). Unlike time, they are the same on every machine.
u64 steps_spent();

// Collects steps that come too few at a time to be worth a call of spend().
class Meter {
 public:
  void add(size_t steps) {
    if ((steps_ += steps) > kMostUnreported) spend(std::exchange(steps_, 0));
  }

 private:
  static constexpr size_t kMostUnreported = 4096;
  size_t steps_ = 0;
};

}  // namespace scatfact
