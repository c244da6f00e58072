#include "recovery/splits.hpp"

namespace scatfact {
namespace {

Buffer<u32> joint_alphabet(Word a, Word b) {
  Buffer<u32> letters = alphabet_of(a);
  letters.append(alphabet_of(b));
  if (letters.empty()) letters.push_back(0);
  return alphabet_of(letters);
}

// v backwards between two margins, so that v[read - i] moves up with i.
Buffer<u32> mirrored(Word v, size_t margin, u32 filler) {
  Buffer<u32> mirror(v.size() + 2 * margin, filler);
  std::reverse_copy(v.begin(), v.end(), mirror.begin() + margin);
  return mirror;
}

}  // namespace

Splits::Splits(RecoveryProblem problem, Word v)
    : problem_(problem),
      v_(v),
      last_bit_(problem.finding_word ? problem.given.size() : v.size()),
      row_size_(last_bit_ / 64 + 1),
      alphabet_(joint_alphabet(problem.given, v)),
      given_planes_(problem.given, alphabet_),
      v_planes_(problem.finding_word ? Planes(mirrored(v, last_bit_, alphabet_[0]), alphabet_)
                                     : Planes(v, alphabet_)),
      agreement_(row_size_),
      masks_(kCachedLetters * row_size_) {}

void Splits::first_row(u64* row) {
  u64 carry = 1;
  for (size_t j = 0; j < row_size_; ++j) {
    u64 runs_on = problem_.finding_word ? 0 : agreement(0)[j];
    row[j] = closure(carry, runs_on);
    carry = (row[j] & runs_on) >> 63;
  }
}

void Splits::last_row(u64* row) const {
  std::fill_n(row, row_size_, 0);
  row[row_size_ - 1] = u64{1} << last_bit_ % 64;
}

Word Splits::next_letters(size_t read, const u64* row) {
  constexpr size_t kQuickerToTryAll = 4;
  if (alphabet_.size() <= kQuickerToTryAll) return alphabet_;
  letters_.clear();
  for (size_t j = 0; j < row_size_; ++j)
    for (u64 bits = row[j]; bits; bits &= bits - 1) {
      size_t split = 64 * j + lowest_bit(bits), place = problem_.finding_word ? split : split + read;
      if (place < problem_.given.size()) letters_.push_back(problem_.given[place]);
      if (problem_.finding_word && read - split < v_.size()) letters_.push_back(v_[read - split]);
    }
  std::sort(letters_.begin(), letters_.end());
  return {letters_.data(), size_t(std::unique(letters_.begin(), letters_.end()) - letters_.begin())};
}

// The row of the k for which v[k] is w[read + k].
const u64* Splits::agreement(size_t read) {
  if (std::exchange(agreement_read_, read) != read)
    for (size_t j = 0; j < row_size_; ++j)
      agreement_[j] = given_planes_.equal(read + 64 * j, v_planes_, 64 * j) & bits_below(v_.size(), j);
  return agreement_.data();
}

void Splits::find_masks(size_t read, u32 letter, Masks* masks) {
  u32 rank = rank_in(alphabet_, letter);
  if (rank == alphabet_.size() || alphabet_[rank] != letter) {
    std::fill_n(masks, row_size_, Masks{});
  } else if (problem_.finding_word) {
    size_t mirror_start = last_bit_ + v_.size() - 1 - read,
           used_up = read + 1 - std::min(read + 1, v_.size());
    for (size_t j = 0; j < row_size_; ++j)
      masks[j] = {v_planes_.has_rank(mirror_start + 64 * j, rank) & ~bits_below(used_up, j),
                  given_planes_.has_rank(64 * j, rank) & bits_below(last_bit_, j), 0};
  } else {
    const u64* runs_on = agreement(read + 1);
    for (size_t j = 0; j < row_size_; ++j)
      masks[j] = {given_planes_.has_rank(read + 64 * j, rank), 0, runs_on[j]};
  }
}

}  // namespace scatfact
