// The words behind the prefixes of a search that goes level by level.
#pragma once

#include "runtime/buffer.hpp"

namespace scatfact {

class PrefixHistory {
 public:
  struct Step {
    u32 parent, letter;
  };

  // Each prefix has a `step` from one of the last level.
  template <class Prefixes>
  void add_level(const Prefixes& prefixes) {
    first_step_.push_back(steps_.size());
    for (const auto& prefix : prefixes) steps_.push_back(prefix.step);
  }

  // Writes the letters of a prefix of the last level.
  void spell(u32 prefix, u32* word) const {
    for (size_t level = first_step_.size(); level--;) {
      Step step = steps_[first_step_[level] + prefix];
      word[level] = step.letter;
      prefix = step.parent;
    }
    spend(first_step_.size());
  }

 private:
  Buffer<Step> steps_;
  Buffer<size_t> first_step_;
};

}  // namespace scatfact
