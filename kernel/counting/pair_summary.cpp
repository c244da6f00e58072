// The exits of a level are the cells from which a letter can be kept. Where the exits of one level all lead
// to the first exit of the next, what comes before has no bearing on what follows. So C(w,u) is a product of
// stretches, and the few words of each stretch are simply listed.
#include "counting/pair_summary.hpp"

namespace scatfact {
namespace {

constexpr size_t kMostLevels = 1024, kMostSteps = 1 << 14;
constexpr u64 kNoLetter = u64{1} << 32;

size_t first_exit(const Band& band, size_t level) { return band.lowest(level + 1); }
size_t exits(const Band& band, size_t level) { return band.highest(level) - first_exit(band, level) + 1; }

// Quicker than embedded_prefix on long runs of matches, and it gives up as soon as too much is skipped.
bool embeds_with_few_skips(Word w, Word u) {
  const u32* next = u.begin();
  for (size_t skips = 0; skips + u.size() <= w.size(); ++skips) {
    next = std::mismatch(next, u.end(), w.begin() + skips + (next - u.begin())).first;
    if (next == u.end()) return true;
  }
  return false;
}

bool ends_stretch(const Band& band, size_t level) {
  return level + 1 == band.levels() || band.highest(level) <= first_exit(band, level + 1);
}

}  // namespace

std::optional<Summary> QuickSummarizer::summarize(Word w, Word u) {
  spend(w.size());
  if (!embeds_with_few_skips(w, u)) return Summary{};
  if (w.size() - u.size() > kMostLevels) return std::nullopt;
  Band band(w, u);
  word_.resize(band.levels());
  best_.resize(band.levels());
  Summary all{1, 1, 1};
  steps_ = 0;
  for (begin_ = 0; begin_ < band.levels(); begin_ = end_) {
    for (end_ = begin_ + 1; !ends_stretch(band, end_ - 1);) ++end_;
    if (exits(band, begin_) > kMostSteps) return std::nullopt;
    weights_.assign(exits(band, begin_), 1);
    stretch_ = {};
    if (!explore(band, begin_, 0) ||
        __builtin_mul_overflow(all.embeddings, stretch_.embeddings, &all.embeddings))
      return std::nullopt;
    all.size *= stretch_.size;  // neither is more than the embeddings
    all.multiplicity *= stretch_.multiplicity;
  }
  return all;
}

// Lists, in order, the ways to go on from word_[begin_:level] to the end of the stretch.
bool QuickSummarizer::explore(const Band& band, size_t level, size_t first_weight) {
  const size_t first = first_exit(band, level), count = exits(band, level),
               next_weight = first_weight + count;
  const bool last = level + 1 == end_;
  const size_t next_first = last ? band.highest(level) : first_exit(band, level + 1);
  const size_t next_count = last ? 1 : exits(band, level + 1);
  const u32* letters = band.w.data() + level + first;
  for (u64 least = 0;;) {
    if ((steps_ += count + next_count) > kMostSteps) return false;
    u64 letter = kNoLetter;
    for (size_t j = 0; j < count; ++j)
      if (weights_[first_weight + j] && letters[j] >= least) letter = std::min<u64>(letter, letters[j]);
    if (letter == kNoLetter) return true;
    least = letter + 1;
    word_[level] = u32(letter);

    weights_.resize(next_weight + next_count);
    u64 ways = 0;
    for (size_t i = next_first, j = 0; i < next_first + next_count; ++i) {
      for (; j < count && first + j <= i; ++j)
        if (letters[j] == letter && __builtin_add_overflow(ways, weights_[first_weight + j], &ways))
          return false;
      weights_[next_weight + i - next_first] = ways;
      if (!last && !band.matches(level + 1, i)) ways = 0;
    }
    if (!last) {
      if (!explore(band, level + 1, next_weight)) return false;
      continue;
    }
    ++stretch_.size;
    if (__builtin_add_overflow(stretch_.embeddings, ways, &stretch_.embeddings)) return false;
    if (ways > stretch_.multiplicity) {
      stretch_.multiplicity = ways;
      std::copy(word_.begin() + begin_, word_.begin() + end_, best_.begin() + begin_);
    }
  }
}

}  // namespace scatfact
