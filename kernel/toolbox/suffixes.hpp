#pragma once

#include "automaton/arc.hpp"
#include "runtime/bits.hpp"

namespace scatfact {

// What the suffixes of w can spell. Letters are ranks in the alphabet.
class Suffixes {
 public:
  Suffixes(Word w, Word alphabet) : letters_(alphabet.size()), ranks_(w.size()), next_(letters_, kNone) {
    if (w.size() >= kNone) throw LimitReached{"letters", double(kNone - 1)};
    while (letters_ >> stride_bits_ > 8) ++stride_bits_;
    table_.assign(((w.size() >> stride_bits_) + 2) * letters_, kNone);
    arch_starts_.push_back(u32(w.size()));
    for (size_t p = w.size(), missing = letters_; p--; spend(4)) {
      u32 rank = ranks_[p] = rank_in(alphabet, w[p]);
      if (next_[rank] >= arch_starts_.back() && !--missing) {
        arch_starts_.push_back(u32(p));
        missing = letters_;
      }
      next_[rank] = u32(p);
      if (row_of(p) << stride_bits_ == p)
        std::copy(next_.begin(), next_.end(), &table_[row_of(p) * letters_]);
    }
  }

  // Every word of this length embeds in the suffixes that start before the result, and in no others.
  size_t universal_end(size_t length) const {
    return length < arch_starts_.size() ? arch_starts_[length] + size_t{1} : 0;
  }

  // For each letter its first position from `start` on, or kNone.
  const u32* next_from(size_t start) {
    const u32* row = &table_[row_of(start) * letters_];
    if (!stride_bits_) return row;
    std::copy(row, row + letters_, next_.begin());
    for (size_t p = std::min(row_of(start) << stride_bits_, ranks_.size()); p-- > start;)
      next_[ranks_[p]] = u32(p);
    spend(letters_);
    return next_.data();
  }

  // Calls visit(rank, first position) for each letter that occurs in [start, end), in order.
  template <class Visit>
  void each_letter(size_t start, size_t end, Visit visit) {
    if (end - start > letters_ / 16) {
      const u32* next = next_from(start);
      for (u32 rank = 0; rank < letters_; ++rank)
        if (next[rank] < end) visit(rank, next[rank]);
      return;
    }
    few_.clear();
    for (size_t p = start; p < end; ++p) few_.push_back(u64{ranks_[p]} << 32 | p);
    std::sort(few_.begin(), few_.end());
    for (size_t j = 0; j < few_.size(); ++j)
      if (!j || few_[j] >> 32 != few_[j - 1] >> 32) visit(u32(few_[j] >> 32), u32(few_[j]));
    spend(8 * few_.size());
  }

 private:
  size_t row_of(size_t position) const {
    return (position + (size_t{1} << stride_bits_) - 1) >> stride_bits_;
  }

  size_t letters_;
  int stride_bits_ = 0;  // the larger the alphabet, the fewer positions have a row: memory stays linear
  Buffer<u32> ranks_, next_, table_, arch_starts_;
  Buffer<u64> few_;
};

}  // namespace scatfact
