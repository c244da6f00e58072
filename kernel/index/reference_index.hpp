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
  // Whether a fragment says too little for its default edits, if `loose` of its letters meet wildcards.
  bool rests_on_wildcards(size_t length, double loose, size_t edits) const;
  Wildcards wild_bytes() const { return rules.wildcards.of_bytes(); }
  // Calls visit(wildcard, p) if some reference has that wildcard, and it stands for letter p of the read.
  template <class Visit>
  void each_wild_match(Text read, Visit visit) const {
    for (Byte wildcard : wildcards_used_)
      for (size_t p = 0; p < read.size(); ++p)
        if (wild_bytes().stands_for(wildcard, read[p])) visit(wildcard, p);
  }

  size_t max_edits, shortest = ~size_t{0}, longest = 0;
  Rules rules;  // with no wildcards, if no reference has one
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
  double bits_beyond_chance(size_t length) const;

  size_t percent_;
  double bits_ = 0;  // that a letter tells
  Buffer<Byte> wildcards_used_;
};

}  // namespace scatfact
