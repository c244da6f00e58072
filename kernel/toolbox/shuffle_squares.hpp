// Words that are a shuffle of some root with itself.
#pragma once

#include <optional>

#include "automaton/automaton.hpp"

namespace scatfact {

bool is_shuffle_square(Word w);
std::optional<Buffer<u32>> shuffle_root(Word w);
Automaton shuffle_roots(Word w);
// The least `count` roots end to end, or all if they are fewer, and how many they are.
std::pair<Buffer<u32>, size_t> first_roots(Word w, size_t count);

}  // namespace scatfact
