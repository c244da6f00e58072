#include "runtime/bits.hpp"

namespace scatfact {

constexpr u32 kSmallLetters = 256;  // looked up in a table; the others are sorted and searched

Buffer<u32> alphabet_of(Word word) {
  u64 seen[kSmallLetters / 64] = {};
  Buffer<u32> alphabet;
  in_pieces(word.size(), [&](size_t begin, size_t end) {
    for (size_t p = begin; p < end; ++p) {
      u32 letter = word[p];
      if (letter < kSmallLetters) {
        if (seen[letter / 64] >> letter % 64 & 1) continue;
        seen[letter / 64] |= u64{1} << letter % 64;
      }
      alphabet.push_back(letter);
    }
  });
  sort_with_budget(alphabet.begin(), alphabet.end());
  alphabet.resize(std::unique(alphabet.begin(), alphabet.end()) - alphabet.begin());
  return alphabet;
}

Buffer<u32> ranks_of(Word word, Word alphabet) {
  Buffer<u32> ranks(word.size());
  u32 small_ranks[kSmallLetters];
  for (u32 rank = 0; rank < alphabet.size() && alphabet[rank] < kSmallLetters; ++rank)
    small_ranks[alphabet[rank]] = rank;
  in_pieces(word.size(), [&](size_t begin, size_t end) {
    for (size_t p = begin; p < end; ++p)
      ranks[p] = word[p] < kSmallLetters ? small_ranks[word[p]] : rank_in(alphabet, word[p]);
  });
  return ranks;
}

Planes::Planes(Word word, Word alphabet)
    : count_(bit_length(std::max<size_t>(alphabet.size(), 2) - 1)),
      stride_(word.size() / 64 + 3),
      bits_(count_ * stride_, 0) {
  u32 small_ranks[kSmallLetters];
  for (u32 rank = 0; rank < alphabet.size() && alphabet[rank] < kSmallLetters; ++rank)
    small_ranks[alphabet[rank]] = rank;
  for (size_t start = 0; start < word.size(); start += 64) {
    u32 ranks[64];
    size_t letters = std::min<size_t>(64, word.size() - start);
    for (size_t j = 0; j < letters; ++j) {
      u32 letter = word[start + j];
      ranks[j] = letter < kSmallLetters ? small_ranks[letter] : rank_in(alphabet, letter);
    }
    for (int plane = 0; plane < count_; ++plane) {
      u64 bits = 0;
      for (size_t j = 0; j < letters; ++j) bits |= u64{ranks[j] >> plane & 1} << j;
      bits_[plane * stride_ + start / 64] = bits;
    }
    spend(letters * count_);
  }
}

}  // namespace scatfact
