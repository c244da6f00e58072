// Any finite automaton, with cycles, choices and empty arcs, cut to the words of one length.
#pragma once

#include "automaton/automaton.hpp"

namespace scatfact {

// State 0 is the start.
struct Acceptor {
  Word arcs;                 // source, target and label of each. The label of an empty arc is kNone.
  Word finals;               // in any order
  std::vector<Word> labels;  // the letters that each label stands for
};

Automaton accepted(const Acceptor& acceptor, size_t length);

// None if no word is accepted, one if all have that length, and otherwise those of two accepted words.
std::vector<size_t> accepted_lengths(const Acceptor& acceptor);

}  // namespace scatfact
