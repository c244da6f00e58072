#include "automaton/total.hpp"

#include "runtime/bits.hpp"

namespace scatfact {
namespace {

constexpr size_t kLanes = 4;
// A level starts with limbs below kFull, so kTerms of them can be added without carrying. The top limb
// never carries: it starts below kTopFull, and a state has under 2^31 arcs.
constexpr u64 kFull = u64{1} << 58, kTerms = 32, kTopFull = u64{1} << 32;
constexpr size_t kSpareLimbs = 1 << 15;  // in the pool, which then still fits the cache
constexpr size_t kForksAtOnce = 1 << 12;
constexpr size_t kFirstRoom = 28;  // numbers; enough for a call on short words

typedef u64 Limbs __attribute__((vector_size(kLanes * sizeof(u64)), may_alias));

void carry_in_place(u64* number, size_t limbs) {
  for (size_t j = 0; j + 1 < limbs; ++j) {
    number[j + 1] += number[j] >> kLimbBits;
    number[j] &= kLimbMask;
  }
}

}  // namespace

Total::Total() : places_(1, 0), limbs_(kLanes), room_(kFirstRoom) {
  pool_ = cache_aligned(pools_[0], room_ * limbs_);
  std::fill_n(pool_, kLanes, 0);
  *pool_ = 1;
}

// Copies the numbers still in use, and moves the excess of each limb into the next.
inline SCATFACT_INLINE void Total::renew_pool(size_t forks) {
  size_t had = limbs_, count = places_.size();
  if (any_top_limb_ >= kTopFull / 2) limbs_ += kLanes;
  room_ = count + forks + std::min(16 * forks + 16, kSpareLimbs / limbs_ + forks / 2);
  u64* number = cache_aligned(pools_[1], room_ * limbs_);
  const u64* old = std::exchange(pool_, number);
  u64 tops = 0;
  for (size_t state = 0, limbs = limbs_; state < count; ++state, number += limbs) {
    const u64* from = old + std::exchange(places_[state], u32(state)) * had;
    u64 carry = 0;
    for (size_t j = 0; j < had; j += kLanes) {
      Limbs some = *reinterpret_cast<const Limbs*>(from + j), excess = some >> kLimbBits;
      *reinterpret_cast<Limbs*>(number + j) =
          (some & kLimbMask) + Limbs{carry, excess[0], excess[1], excess[2]};
      carry = excess[3];
    }
    if (limbs > had) *reinterpret_cast<Limbs*>(number + had) = Limbs{carry, 0, 0, 0};
    tops |= number[limbs - 1];
  }
  std::swap(pools_[0], pools_[1]);
  used_ = count;
  any_limb_ = 0;
  any_top_limb_ = tops;
  spend(count * limbs_);
}

// Gives each state the place of its first target, and lists the forks that are no duplicates.
SCATFACT_HOT size_t Total::share_or_fork(const Arc* arcs, const u32* first_arcs, Span<u32> renamed) {
  const u32* places = places_.data();
  u32 *sources = sources_.data(), *forks = forks_.data();
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t state = 0; state < renamed.size(); ++state) {
    Arc first = arcs[first_arcs[state]];
    sources[renamed[state]] = places[first.target];
    forks[count] = u32(state);
    count += 1 - first.last();
  }
  return count;
}

SCATFACT_HOT void Total::add_forks(const Arc* arcs, const u32* first_arcs, const u32* renamed,
                                   Span<u32> forks) {
  size_t limbs = limbs_, vectors = limbs / kLanes, place = used_;
  const u32* places = places_.data();
  u32* sources = sources_.data();
  Limbs *pool = reinterpret_cast<Limbs*>(pool_), any = {}, tops = {};
  for (u32 state : forks) {
    const Arc* arc = arcs + first_arcs[state];
    Limbs *sum = pool + place * vectors, some = {};
    const Limbs* so_far = pool + places[arc->target] * vectors;
    for (size_t terms = 2;; so_far = sum) {
      const Limbs* term = pool + places[(++arc)->target] * vectors;
      for (size_t j = 0; j < vectors; ++j) any |= sum[j] = some = so_far[j] + term[j];
      if (__builtin_expect(arc->last(), 1)) break;
      if (++terms % kTerms == 0) carry_in_place(reinterpret_cast<u64*>(sum), limbs);
    }
    tops |= some;
    sources[renamed[state]] = u32(place++);
  }
  used_ = place;
  any_limb_ |= any[0] | any[1] | any[2] | any[3];
  any_top_limb_ |= tops[kLanes - 1];
}

void Total::add_level(const Arc* arcs, const u32* first_arcs, Span<u32> renamed, u32 distinct) {
  sources_.resize(distinct);
  forks_.resize(renamed.size());
  size_t forks = share_or_fork(arcs, first_arcs, renamed);
  if (used_ + forks > room_ || any_limb_ >= kFull || any_top_limb_ >= kTopFull) {
    run_hot([&]() SCATFACT_INLINE { renew_pool(forks); });
    share_or_fork(arcs, first_arcs, renamed);
  }
  for (size_t begin = 0; begin < forks; begin += kForksAtOnce) {
    size_t count = std::min(kForksAtOnce, forks - begin);
    add_forks(arcs, first_arcs, renamed.data(), {&forks_[begin], count});
    meter_.add(count * limbs_);
  }
  std::swap(places_, sources_);
}

Natural Total::value() const {
  Natural words;
  words.assign(limbs_, [&](size_t j) { return pool_[places_[0] * limbs_ + j]; });
  return words;
}

}  // namespace scatfact
