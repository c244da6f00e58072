// The states of C(w,u) for words that nearly repeat, which are wide but repeat as well.
#pragma once

#include "automaton/walk.hpp"

namespace scatfact {

// A length of block with which periodic_steps saves time on these words, or 0.
size_t repeating_block(Word w, Word u);

// Stores a state as runs of equal blocks of members. It is right for any words and any positive `block`, and
// quick if few letters differ from the one a block later. u must embed in w, and both must outlive the steps.
std::unique_ptr<Steps> periodic_steps(Word w, Word u, size_t block);

}  // namespace scatfact
