// Many references, with the tables in which a search looks up the pieces of a read.
#pragma once

#include "alignments/matching.hpp"
#include "index/primer.hpp"
#include "index/seed_index.hpp"

namespace scatfact {

// A copy of the word, after which kPadding bytes can be read.
template <class To, class From>
Span<To> padded(Span<From> word, Buffer<To>& copy) {
  copy.resize(word.size() + kPadding / sizeof(To));
  std::fill(std::copy(word.begin(), word.end(), copy.begin()), copy.end(), 0);
  return {copy.data(), word.size()};
}

// Letters are indexed by their lowest byte. That can only bring words nearer, so none is missed.
struct ReferenceIndex {
  static constexpr size_t kFew = 2;  // so few references are measured from end to end without tables

  ReferenceIndex(size_t most_edits, size_t percent, Rules its_rules);
  // `words` are end to end. `finish` follows the last call.
  void add(Word words, Word lengths);
  void finish();
  // The reference's letters, padded.
  Word letters(u32 reference, Buffer<u32>& copy) const;
  // The most edits of a read: `max_edits`, and for a fragment no more than the percent of its letters, if one
  // is given, nor so many that a random word would fit somewhere.
  size_t edits_allowed(size_t length) const;
  u32 wild_byte() const { return rules.wildcard == kNone ? kNone : Byte(rules.wildcard); }

  size_t max_edits, shortest = ~size_t{0}, longest = 0;
  Rules rules;  // with no wildcard, if no reference has it
  Texts texts;
  bool wide = false;         // whether some letter needs more than a byte
  Buffer<u32> wide_letters;  // if so, all of them
  size_t bytes = 0;          // that it holds

  // Unless the references' ends are free.
  Primer<false> head;
  Primer<true> tail;
  // For reads from end to end.
  std::vector<PieceTable> tables;  // the longest pieces first
  // For free ends.
  SeedIndex seeds;

 private:
  void cut_into_slots(double bits);

  size_t percent_;
  double bits_ = 0;  // that a letter tells
  bool has_wildcard_ = false;
};

}  // namespace scatfact
