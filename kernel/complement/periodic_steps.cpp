#include "complement/periodic_steps.hpp"

#include <numeric>

#include "complement/band.hpp"

namespace scatfact {
namespace {

// The period of the longest factor that starts after the first third of the word and has it twice, or 0.
size_t likely_period(Word word) {
  const u32* letters = word.data() + word.size() / 3;
  Buffer<u32> borders(word.size() - word.size() / 3, 0);
  size_t period = 0;
  for (size_t p = 1, border = 0; p < borders.size(); ++p, spend(2)) {
    while (border && letters[p] != letters[border]) border = borders[border - 1];
    borders[p] = u32(border += letters[p] == letters[border]);
    if (2 * border > p) period = p + 1 - border;
  }
  return period;
}

// In how many blocks the word differs from itself a block later.
size_t irregular_blocks(Word word, size_t block) {
  size_t count = 0;
  for (const u32* at = word.begin(); size_t(word.end() - at) >= 2 * block; at += block, spend(block / 4))
    count += !std::equal(at, at + block, at + block);
  return count;
}

// For each position, how many whole blocks from there on equal the first.
Buffer<u32> count_repeats(Word word, size_t block) {
  Buffer<u32> repeats(word.size() + 1, 1);
  for (size_t p = word.size(), agreeing = 0; p--; spend(2)) {
    agreeing = p + block < word.size() && word[p] == word[p + block] ? agreeing + 1 : 0;
    repeats[p] += u32(agreeing / block);
  }
  return repeats;
}

// A run is its first block, the block after its last, and the machine words of one block. Empty blocks are in
// no run, and runs are as long as can be.
class PeriodicSteps final : public Steps {
 public:
  PeriodicSteps(Word w, Word u, size_t block, Buffer<u32> letters)
      : band_(w, u),
        block_(block),
        words_((block + 63) / 64),
        w_(w, letters),
        u_(u, letters),
        w_repeats_(count_repeats(w, block)),
        u_repeats_(count_repeats(u, block)) {
    alphabet = std::move(letters);
    length = band_.levels();
    Buffer<u64> origin(kHead + words_, 0);
    origin[1] = origin[kHead] = 1;
    advance(0, origin, start, [](size_t, u64 members) { return members; });
  }

  Choice choose(size_t level, Key state, u32 from) const override {
    Choice choice;
    for (const u64* run = state.begin(); run < state.end(); run += kHead + words_)
      for (size_t j = run[0]; j < run[1]; j += alike(level, j, level + 1))
        for (size_t k = 0, i = j * block_; k < words_; ++k, i += 64)
          w_.offer(level + i, run[kHead + k] & live(level + 1, i), from, choice);
    return choice;
  }

  void step(size_t level, Key state, u32 rank, Buffer<u64>& next) const override {
    advance(level + 1, state, next, [&](size_t i, u64 members) {
      return members & w_.planes.has_rank(level + i, rank) & live(level + 1, i);
    });
  }

 private:
  static constexpr size_t kHead = 2;

  // Bit b tells whether member i + b is high enough to finish from this level.
  u64 live(size_t level, size_t i) const {
    return ~bits_below(std::max<size_t>(band_.lowest(level), i) - i, 0);
  }

  // How many blocks from j on meet the same letters as block j at this level, and are as live at the other.
  size_t alike(size_t level, size_t j, size_t other) const {
    size_t i = j * block_, count = std::min(w_repeats_[level + i], u_repeats_[i]);
    return i < band_.lowest(other) ? std::clamp<size_t>((band_.lowest(other) - i) / block_, 1, count) : count;
  }

  // Makes the state of a level from what kept(i, members) leaves of each machine word, by letting u advance.
  template <class Kept>
  void advance(size_t level, Key state, Buffer<u64>& next, Kept kept) const {
    next.clear();
    const u64* run = state.begin();
    u64 carry = 0;
    for (size_t j = 0; run < state.end() || carry;) {
      if (!carry) j = std::max<size_t>(j, run[0]);
      bool in_run = run < state.end() && run[0] <= j;
      size_t end = j + std::min(alike(level - !!level, j, level), alike(level, j, level));
      if (run < state.end()) end = std::min<size_t>(end, run[in_run]);
      u64 *made = next.extend(kHead + words_), carried_in = carry, any = 0;
      for (size_t k = 0, i = j * block_; k < words_; ++k, i += 64) {
        u64 members = (in_run && run[kHead + k] ? kept(i, run[kHead + k]) : 0) | carry;
        u64 matches = members ? w_.planes.equal(level + i, u_, i) & bits_below(band_.u.size() - i, 0) : 0;
        size_t top = std::min<size_t>(block_ - 64 * k, 64) - 1;
        any |= made[kHead + k] = closure(members, matches) & ~u64{0} >> (63 - top);
        carry = (made[kHead + k] & matches) >> top & 1;
      }
      made[0] = j;
      made[1] = j = carry == carried_in ? end : j + 1;
      if (in_run && j == run[1]) run += kHead + words_;
      if (!any || join_to_previous(next)) next.resize(next.size() - kHead - words_);
    }
  }

  // Lets the last run but one take in the last, if that continues it.
  bool join_to_previous(Buffer<u64>& state) const {
    u64* last = state.end() - kHead - words_;
    if (last == state.begin()) return false;
    u64* previous = last - kHead - words_;
    if (previous[1] != last[0] || !std::equal(previous + kHead, last, last + kHead)) return false;
    previous[1] = last[1];
    return true;
  }

  Band band_;
  size_t block_, words_;
  Letters w_;
  Planes u_;
  Buffer<u32> w_repeats_, u_repeats_;
};

}  // namespace

size_t repeating_block(Word w, Word u) {
  // What a block costs beside plain bits, and how many blocks a state has even on words that repeat exactly.
  constexpr size_t kSlowdown = 4, kEnds = 4;
  if (u.size() < 64 * kSlowdown * kEnds) return 0;
  size_t period = std::lcm(likely_period(w), likely_period(u));
  if (!period || period > u.size()) return 0;
  size_t block = std::max<size_t>(64 / period, 1) * period;
  size_t blocks = kEnds + irregular_blocks(w, block) + irregular_blocks(u, block);
  return kSlowdown * blocks * (block + 63) / 64 < u.size() / 64 ? block : 0;
}

std::unique_ptr<Steps> periodic_steps(Word w, Word u, size_t block) {
  return std::make_unique<PeriodicSteps>(w, u, block, alphabet_of(w));
}

}  // namespace scatfact
