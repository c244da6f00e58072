// Tables that are computed from the last level back, and read from the first level on.
#pragma once

#include <cmath>
#include <functional>

#include "runtime/buffer.hpp"

namespace scatfact {

// Of n tables it keeps about 2√n: the first of each stretch of levels, and all of the stretch being read.
// So reading the levels in order computes each table twice.
class Replay {
 public:
  // fill(level, next, table) makes a table from that of the next level, which is null at the last.
  using Fill = std::function<void(size_t, const u64*, u64*)>;

  static size_t tables_kept(size_t levels) { return 2 * stretch_of(levels); }

  Replay(size_t first, size_t last, size_t words, Fill fill)
      : first_(first),
        levels_(last - first + 1),
        stretch_(stretch_of(levels_)),
        words_(words),
        fill_(std::move(fill)),
        starts_(stretch_ * words),
        tables_(stretch_ * words) {
    for (size_t index = (levels_ - 1) / stretch_ + 1; index--;) {
      load(index);
      std::copy_n(tables_.data(), words_, &starts_[index * words_]);
    }
  }

  const u64* at(size_t level) {
    if ((level - first_) / stretch_ != loaded_) load((level - first_) / stretch_);
    return &tables_[(level - first_) % stretch_ * words_];
  }

 private:
  static size_t stretch_of(size_t levels) { return size_t(std::sqrt(double(levels))) + 1; }

  void load(size_t index) {
    size_t begin = index * stretch_, end = std::min(begin + stretch_, levels_);
    const u64* next = end < levels_ ? &starts_[(index + 1) * words_] : nullptr;
    for (size_t j = end - begin; j--; next = &tables_[j * words_]) {
      fill_(first_ + begin + j, next, &tables_[j * words_]);
      spend(words_);
    }
    loaded_ = index;
  }

  size_t first_, levels_, stretch_, words_, loaded_ = 0;
  Fill fill_;
  Buffer<u64> starts_, tables_;
};

}  // namespace scatfact
