#include "strand/beam.hpp"

#include <numeric>

#include "strand/course.hpp"
#include "strand/rows.hpp"
#include "strand/scaled.hpp"

namespace scatfact::strand {

namespace {

constexpr size_t kPastLongestRead = 8;  // how far a strand of unknown length is followed
constexpr size_t kReadsInRange = 16;    // so many gains can be multiplied within the range of a double

struct Prefix {
  Scaled score;        // its prior times the odds of all reads
  Scaled mass;         // the same, with that of the prefixes that were merged into it
  std::int64_t rank;   // that of its score, less the cost of getting to the length
  size_t first_row;    // one follows for each read
  size_t parent;       // in the list of steps
  std::uint16_t tail;  // its last eight letters
  int context;

  int letter() const { return context % 5; }
};

struct Step {
  size_t parent;
  std::uint8_t letter;
};

class Beam {
 public:
  Beam(const Channel& channel, const std::vector<Bases>& reads, std::optional<size_t> length, size_t width)
      : channel_(channel), reads_(reads), course_(reads, length), width_(width), by_tail_(1 << 16, 0) {
    for (size_t read = 0; read < reads.size(); read++) rows_.start();
    prefixes_.push_back({Scaled(), Scaled(), 0, 0, 0, 0, kBeforeStrand});
    steps_.push_back({0, kOutside});
    junk_.resize(reads.size());
    std::iota(junk_.begin(), junk_.end(), 0);
  }

  void grow() {
    letters_++, children_.clear(), next_rows_.clear();
    run_hot([&]() SCATFACT_INLINE {
      for (size_t index = 0; index < prefixes_.size(); index++) add_children(index);
    });
    std::swap(rows_, next_rows_);
    keep_best_children();
  }

  // Tries each prefix as the whole strand.
  void end(bool even_if_all_junk) {
    for (size_t index = 0; index < prefixes_.size(); index++) {
      const Prefix& prefix = prefixes_[index];
      if (!even_if_all_junk && !is_near_an_end(prefix)) continue;
      std::vector<u32> junk;
      Scaled gain = gain_of_ending(prefix, junk);
      if (!even_if_all_junk && junk.size() == reads_.size()) continue;
      mass_ = best_ ? mass_ + prefix.mass * gain : prefix.mass * gain;
      if (best_ && best_->rank() >= (prefix.score * gain).rank()) continue;
      best_ = prefix.score * gain, best_step_ = step_of(index), junk_ = std::move(junk);
    }
  }

  Found result() const {
    Found found{{}, best_ ? std::min(1.0, *best_ / mass_) : 0, junk_};
    for (size_t at = best_step_; at; at = steps_[at].parent) found.strand.push_back(steps_[at].letter);
    std::reverse(found.strand.begin(), found.strand.end());
    return found;
  }

 private:
  size_t step_of(size_t prefix) const { return steps_.size() - prefixes_.size() + prefix; }

  SCATFACT_INLINE void add_children(size_t index) {
    const Prefix& prefix = prefixes_[index];
    const Odds& odds = channel_.after(prefix.context, false);
    const size_t first_row = next_rows_.size(), cells_before = next_rows_.cells();
    Scaled gains[kBases];
    for (size_t begin = 0; begin < reads_.size(); begin += kReadsInRange) {
      double products[kBases] = {1, 1, 1, 1};
      for (size_t read = begin; read < std::min(reads_.size(), begin + kReadsInRange); read++) {
        const Row& row =
            next_rows_.advance(rows_, prefix.first_row + read, prefix.context, reads_[read], odds);
        for (int letter = 0; letter < kBases; letter++) products[letter] *= row.gain[letter];
      }
      for (int letter = 0; letter < kBases; letter++) gains[letter] = gains[letter] * products[letter];
    }
    const auto costs = course_.costs(next_rows_, first_row, letters_);
    for (int letter = 0; letter < kBases; letter++) {
      const Scaled gain = gains[letter] * (1.0 / kBases), score = prefix.score * gain;
      merge_child({score, prefix.mass * gain, score.rank() - costs[letter], first_row, step_of(index),
                   std::uint16_t(prefix.tail << 2 | letter), next_context(prefix.context, letter)});
    }
    spend(reads_.size() + next_rows_.cells() - cells_before);
  }

  // Prefixes that end alike have nearly the same future, so the best stands for them all.
  SCATFACT_INLINE void merge_child(const Prefix& child) {
    std::uint16_t& place = by_tail_[child.tail];
    if (place >= children_.size() || children_[place].tail != child.tail) {
      place = std::uint16_t(children_.size());
      return children_.push_back(child);
    }
    Prefix& twin = children_[place];
    Scaled mass = twin.mass + child.mass;
    if (child.rank > twin.rank) twin = child;
    twin.mass = mass;
  }

  // They keep their order, which therefore does not depend on how the standard library selects.
  void keep_best_children() {
    ranks_.clear(), prefixes_.clear();
    for (const Prefix& child : children_) ranks_.push_back(child.rank);
    std::int64_t* last = ranks_.begin() + std::min(width_, ranks_.size()) - 1;
    std::nth_element(ranks_.begin(), last, ranks_.end(), std::greater<>());
    size_t ties = std::count(ranks_.begin(), last + 1, *last);
    for (const Prefix& child : children_) {
      if (child.rank < *last || (child.rank == *last && !ties)) continue;
      ties -= child.rank == *last;
      prefixes_.push_back(child);
      steps_.push_back({child.parent, std::uint8_t(child.letter())});
    }
  }

  bool is_near_an_end(const Prefix& prefix) const {
    for (size_t read = 0; read < reads_.size(); read++) {
      const Row& row = rows_[prefix.first_row + read];
      if (row.size && row.start + row.size + kPastLongestRead > reads_[read].size()) return true;
    }
    return false;
  }

  // Each read must end with the strand, or be junk.
  Scaled gain_of_ending(const Prefix& prefix, std::vector<u32>& junk) {
    const Odds& odds = channel_.after(prefix.context, true);
    Scaled gain;
    next_rows_.clear();
    for (size_t read = 0; read < reads_.size(); read++) {
      const Row& row = next_rows_.advance(rows_, prefix.first_row + read, prefix.context, reads_[read], odds);
      float ended = next_rows_.ended(row, reads_[read]);
      if (ended < row.junk) junk.push_back(u32(read));
      gain = gain * (ended + row.junk);
    }
    spend(reads_.size() + next_rows_.cells());
    return gain;
  }

  const Channel& channel_;
  const std::vector<Bases>& reads_;
  const Course course_;
  const size_t width_;
  size_t letters_ = 0;  // of each prefix
  Buffer<Prefix> prefixes_, children_;
  Rows rows_, next_rows_;
  Buffer<std::uint16_t> by_tail_;  // where a child with this tail is, if there is one
  Buffer<std::int64_t> ranks_;
  Buffer<Step> steps_;  // the last letter of every prefix that was ever kept; the current ones come last

  std::optional<Scaled> best_;  // of the strands that have ended
  Scaled mass_;
  size_t best_step_ = 0;
  std::vector<u32> junk_;
};

}  // namespace

Found likeliest_strand(const Channel& channel, const std::vector<Bases>& reads, std::optional<size_t> length,
                       size_t width) {
  size_t longest = 0;
  for (Bases read : reads) longest = std::max(longest, read.size());
  Beam beam(channel, reads, length, std::max<size_t>(width, 1));
  for (size_t letters = 0; letters < length.value_or(longest + kPastLongestRead); letters++) {
    beam.grow();
    // Junk costs a read once, and errors at every letter: the empty strand would beat one long read.
    if (!length) beam.end(false);
  }
  if (length) beam.end(true);
  return beam.result();
}

}  // namespace scatfact::strand
