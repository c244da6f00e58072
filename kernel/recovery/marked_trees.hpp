// The splits of all words of S at once: the tree of their prefixes, with a mark on each prefix that the
// letters read so far can have left. Equal subtrees are stored once, so the work follows the automaton of S.
#pragma once

#include "recovery/problem.hpp"
#include "runtime/interner.hpp"

namespace scatfact {

// A subtree with a mark in it. Its key is a header and then, for each arc of its state, a subtree or kNone.
struct MarkedTree {
  Key key;

  static u64 header(u32 depth, u32 state, bool marked) {
    return u64{depth} << 33 | u64{marked} << 32 | state;
  }
  u32 depth() const { return u32(key[0] >> 33); }
  u32 state() const { return u32(key[0]); }
  bool marked() const { return key[0] >> 32 & 1; }
  Key children() const { return {key.data() + 1, key.size() - 1}; }
};

// Numbers the trees before the letter that is being read, and those after it.
class MarkedTrees {
 public:
  struct Moved {
    u32 tree;   // or kNone, if no mark is left
    u32 stray;  // the least depth at which a mark left the tree, or kNone
  };

  MarkedTrees(RecoveryProblem problem, const Automaton& S, Allowance& allowance)
      : problem_(problem), S_(S), length_(problem.unknown_length(S.length)), allowance_(allowance) {}

  // The whole tree before any letter, numbered as one after a letter.
  Moved start() { return walk({0, 0, kNone, true}, 0); }
  void begin_letter();
  size_t letters_begun() const { return read_; }
  Moved move(u32 tree, u32 letter) {
    return walk({before(tree).depth(), before(tree).state(), tree, false}, letter);
  }

  MarkedTree before(u32 tree) const { return {(*before_)[tree]}; }
  MarkedTree after(u32 tree) const { return {(*after_)[tree]}; }
  u32 trees_after() const { return after_->size(); }

  // The letter that goes to u at this depth, and so lets a mark stay. kNone if there is none.
  u32 deleted_letter(size_t depth) const {
    size_t place = problem_.finding_word ? read_ - 1 - depth : read_ - 1 + depth;
    return place < problem_.given.size() ? problem_.given[place] : kNone;
  }

 private:
  struct Subtree {
    u32 depth, state, before;  // the last is kNone if it had no mark
    bool entered;              // whether a mark comes down from its parent
  };
  // A subtree whose children are being moved.
  struct Frame {
    u32 depth, before, number;  // the last is that of its answer
    u32 kept_letter, stray;     // its mark goes down along the kept letter
    size_t key_start;
    Span<Arc> arcs;
  };
  // What a letter did to a subtree. Those for one subtree form a list.
  struct Answer {
    u32 question, earlier;
    Moved result;
  };

  u32 find_answer(Subtree subtree, u32 letter);
  Moved walk(Subtree root, u32 letter);
  bool open(Subtree subtree, u32 letter, Moved& result);
  Moved close(const Frame& frame);

  RecoveryProblem problem_;
  const Automaton& S_;
  size_t length_, read_ = 0;  // letters of the unknown word: in all, and with the one being read
  Allowance& allowance_;
  Interner trees_[2], *before_ = &trees_[0], *after_ = &trees_[1];
  Interner unmarked_;        // the subtrees without a mark that one has entered; numbered after the others
  Buffer<u32> last_answer_;  // for each subtree since begin_letter(), or kNone
  Buffer<Answer> answers_;
  Buffer<Frame> frames_;
  Buffer<u64> keys_;  // of the frames, as far as they are known
};

}  // namespace scatfact
