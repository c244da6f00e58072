#include "estimate/draws.hpp"

#include <random>

#include "runtime/threads.hpp"

namespace scatfact {
namespace {

constexpr size_t kFlockSize = 128;
constexpr size_t kStepsPerThread = 1 << 20;

// The standard fixes the numbers of this engine and of its seeding, but not those of its distributions.
class Random {
 public:
  void seed(Word key, size_t stream) {
    Vector<u32> words(key.begin(), key.end());
    words.push_back(u32(stream));
    std::seed_seq sequence(words.begin(), words.end());
    engine_.seed(sequence);
  }

  // Exactly uniform, by Lemire's multiplication.
  u64 below(u64 count) {
    for (;;) {
      auto product = static_cast<unsigned __int128>(engine_()) * count;
      if (u64(product) >= count || u64(product) >= -count % count) return u64(product >> 64);
    }
  }

  // True with probability exactly part / 2^bits.
  bool chance(u64 part, u64 bits) {
    for (; bits > 63; --bits)
      if (below(2)) return false;
    return below(u64{1} << bits) < part;
  }

 private:
  std::mt19937_64 engine_;
};

u64 digits_of(Rough number) { return kRoughOne | u32(number); }

// Draws that share a stream of random numbers. They walk side by side, so that their waits for memory
// overlap.
class Flock {
 public:
  void start(size_t draws, size_t letters, Word key, size_t stream) {
    random_.seed(key, stream);
    row_ = letters / 64 + 1;
    at_.assign(draws, Paths::kStart);
    deleted_.assign(draws * row_, 0);
  }

  void cross(const Paths::Stretch& stretch) {
    for (size_t p = stretch.begin; p < stretch.end; ++p, spend(2 * at_.size())) {
      const Paths::State *here = stretch.at(p), *next = stretch.at(p + 1);
      for (size_t j = 0; j < at_.size(); ++j)
        deleted_[j * row_ + p / 64] |= u64{step(here[at_[j]], next, at_[j])} << p % 64;
    }
  }

  void reject_all_but_highest(const Grid& grid) {
    Buffer<u64> scratch;
    for (size_t j = 0; j < at_.size(); ++j)
      if (at_[j] != Paths::kDeadEnd && !grid.is_highest(&deleted_[j * row_], scratch))
        at_[j] = Paths::kDeadEnd;
  }

  template <class Visit>
  void each_accepted(Visit visit) const {
    for (size_t j = 0; j < at_.size(); ++j)
      if (at_[j] != Paths::kDeadEnd) visit(&deleted_[j * row_]);
  }

 private:
  // Goes to each successor with probability exactly (its weight) / (this weight), and with what rounding has
  // added to the dead end. Returns whether it deletes. The unit is the last digit of the heavier successor.
  bool step(const Paths::State& state, const Paths::State* next, u32& at) {
    Rough keeping = next[state.next[0]].weight, deleting = next[state.next[1]].weight;
    Rough heavy = std::max(keeping, deleting), light = std::min(keeping, deleting);
    u64 shift = rough_bits(heavy) - rough_bits(light), cut = std::min<u64>(shift, 63);
    u64 light_units = digits_of(light) >> cut, whole_units = digits_of(heavy) + light_units;
    u64 unit = random_.below(digits_of(state.weight) << (rough_bits(state.weight) - rough_bits(heavy)));
    bool deletes = (deleting > keeping) != (unit >= digits_of(heavy));
    at = state.next[deletes];
    if (unit >= whole_units &&
        !(unit == whole_units && random_.chance(digits_of(light) - (light_units << cut), shift)))
      at = Paths::kDeadEnd;
    return deletes;
  }

  Random random_;
  size_t row_ = 0;
  Buffer<u32> at_;
  Buffer<u64> deleted_;  // a row of bits for each draw
};

}  // namespace

std::pair<Buffer<u32>, size_t> draw(const Paths& paths, Word key, size_t draws, size_t wanted) {
  Word w = paths.grid.w;
  Vector<Flock> flocks((draws + kFlockSize - 1) / kFlockSize);
  for (size_t j = 0; j < flocks.size(); ++j)
    flocks[j].start(std::min(kFlockSize, draws - j * kFlockSize), w.size(), key, j);

  Crew crew(1 + paths.states() / Paths::kStatesPerThread + draws * w.size() / kStepsPerThread);
  Vector<Paths::Stretch> batch;
  for (size_t first = 0; first < paths.stretches(); first += batch.size()) {
    progress.set(first, 2 * paths.stretches());
    paths.load(crew, first, batch);
    crew.share(flocks.size(), [&](size_t part, size_t) {
      for (const Paths::Stretch& stretch : batch) flocks[part].cross(stretch);
    });
  }
  crew.share(flocks.size(), [&](size_t part, size_t) {
    progress.set(flocks.size() + part, 2 * flocks.size());
    flocks[part].reject_all_but_highest(paths.grid);
  });

  Buffer<u32> words;
  size_t accepted = 0;
  for (const Flock& flock : flocks)
    flock.each_accepted([&](const u64* deleted) {
      if (accepted++ >= wanted) return;
      for (size_t p = 0; p < w.size(); ++p)
        if (!(deleted[p / 64] >> p % 64 & 1)) words.push_back(w[p]);
      spend(w.size());
    });
  return {std::move(words), accepted};
}

}  // namespace scatfact
