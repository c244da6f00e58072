// Counting the embeddings of u in w: all of them, and those that use each position.
#pragma once

#include <optional>
#include <tuple>

#include "runtime/moduli.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

Natural binomial(Word w, Word u);

// Where no embedding puts u[i] as late as another puts u[i+1], the two sides are chosen independently. So w
// and u fall into pieces, which are short if u is most of w.
class Pieces {
 public:
  // u must embed in w, and both must outlive this.
  Pieces(Word w, Word u);

  // Counts the pieces that are left, and returns the number of all embeddings.
  Natural total();

  // A position of w; how many embeddings within its piece use each of some positions from there on; the
  // machine words of each such count; and the piece's total. The calls give the positions a few at a time,
  // but leave out some that every embedding uses.
  using Counts = std::tuple<size_t, Buffer<u64>, size_t, Natural>;
  std::optional<Counts> take_position_counts();

 private:
  struct Users {
    u32 first, end;  // in `by_letter_`
  };
  bool next_piece(bool whole);
  void find_users();
  template <class Ring, class Keep>
  typename Ring::Number count(Ring ring, Keep keep);
  template <class Ring, class Keep>
  typename Ring::Number sweep(Ring ring, Keep keep);
  template <size_t kWidth>
  void count_in_words(bool by_position);
  void count_in_blocks(bool by_position);
  void count_piece(bool by_position);

  Word w_, u_;
  Buffer<u32> leftmost_, rightmost_;
  size_t begin_ = 0, end_ = 0, first_letter_ = 0, end_letter_ = 0;  // of the piece, in w and in u
  Buffer<u64> by_letter_;  // the piece's letters of u in order, each above its index in the piece
  Buffer<Users> users_;    // for each position of the piece, the letters of u that some embedding puts there
  size_t bits_ = 0, width_ = 0;  // enough for its total, and in machine words
  Moduli moduli_;
  size_t untaken_ = 0;  // the piece's first positions, whose counts are in one of these two
  Buffer<u64> words_;
  Buffer<Moduli::Block> remainders_;
  Natural piece_total_, product_{1}, pending_{1};  // small totals are gathered in `pending_` first
};

}  // namespace scatfact
