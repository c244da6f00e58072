#include "automaton/tally.hpp"

#include "runtime/bits.hpp"

namespace scatfact {
namespace {

constexpr size_t kBlock = Tally::kBlock;
constexpr size_t kMostLoad = (size_t{1} << (64 - kLimbBits)) - 1;

typedef u64 HalfBlock __attribute__((vector_size(kBlock / 2 * sizeof(u64)), may_alias));

// No branch depends on where a state's arcs end: it would be mispredicted once a state.
SCATFACT_HOT void gather(Span<Arc> arcs, const u64* targets, u64* sources) {
  auto* from = reinterpret_cast<const HalfBlock*>(targets);
  auto* to = reinterpret_cast<HalfBlock*>(sources);
  HalfBlock low = {}, high = {};
  for (Arc arc : arcs) {
    to[0] = low += from[2 * size_t{arc.target}];
    to[1] = high += from[2 * size_t{arc.target} + 1];
    u64 last = arc.last();
    to += 2 * last;
    low &= last - 1;
    high &= last - 1;
  }
}

SCATFACT_HOT void scatter(Span<Arc> arcs, const u64* sources, u64* targets) {
  auto* from = reinterpret_cast<const HalfBlock*>(sources);
  auto* to = reinterpret_cast<HalfBlock*>(targets);
  for (Arc arc : arcs) {
    to[2 * size_t{arc.target}] += from[0];
    to[2 * size_t{arc.target} + 1] += from[1];
    from += 2 * arc.last();
  }
}

// Moves the excess of each limb into the next. `carries` go from each state's block to its next block.
SCATFACT_HOT bool carry_block(u64* limbs, u32* carries, size_t states) {
  u32 any = 0;
  for (size_t state = 0; state < states; ++state, limbs += kBlock) {
    HalfBlock* halves = reinterpret_cast<HalfBlock*>(limbs);
    HalfBlock low = halves[0] >> kLimbBits, high = halves[1] >> kLimbBits;
    halves[0] = (halves[0] & kLimbMask) + HalfBlock{carries[state], low[0], low[1], low[2]};
    halves[1] = (halves[1] & kLimbMask) + HalfBlock{low[3], high[0], high[1], high[2]};
    any |= carries[state] = u32(high[3]);
  }
  return any;
}

}  // namespace

Tally Tally::one() {
  Tally tally;
  tally.reshape(1, 1);
  std::fill_n(tally.aligned_, kBlock, 0);
  *tally.aligned_ = 1;
  return tally;
}

Tally Tally::copy() const {
  Tally twin;
  twin.reshape(states_, blocks_);
  twin.load_ = load_;
  std::copy(block(0), block(blocks_), twin.aligned_);
  return twin;
}

void Tally::reshape(size_t states, size_t blocks) {
  states_ = states;
  blocks_ = blocks;
  aligned_ = cache_aligned(limbs_, states * blocks * kBlock);
}

void Tally::add_block() {
  size_t offset = aligned_ - limbs_.data(), had = bytes();
  reshape(states_, blocks_ + 1);
  std::memmove(aligned_, limbs_.data() + offset, had);
  std::fill(block(blocks_ - 1), block(blocks_), 0);
}

void Tally::carry() {
  scratch_.assign(states_, 0);
  for (size_t index = 0; index < blocks_; ++index)
    if (carry_block(block(index), scratch_.data(), states_) && index + 1 == blocks_) add_block();
  load_ = 1;
}

// Returns whether the sums fit the spare bits.
bool Tally::prepare_sum(Tally& terms, size_t states, size_t most_terms) {
  if (terms.load_ * most_terms > kMostLoad) terms.carry();
  load_ = terms.load_ * most_terms;
  reshape(states, terms.blocks_);
  return load_ <= kMostLoad;
}

void Tally::sum_with_carries(const Tally& terms, Span<Arc> arcs, bool forward) {
  std::fill(block(0), block(blocks_), 0);
  size_t source = 0;
  for (Arc arc : arcs) {
    size_t from = forward ? source : arc.target, to = forward ? arc.target : source;
    u64 excess = 0;
    for (size_t j = 0; j < terms.blocks_ * kBlock || excess; ++j) {
      if (j == blocks_ * kBlock) add_block();
      u64& limb = block(j / kBlock, to)[j % kBlock];
      excess += limb + (j < terms.blocks_ * kBlock ? terms.block(j / kBlock, from)[j % kBlock] : 0);
      limb = excess & kLimbMask;
      excess >>= kLimbBits;
    }
    source += arc.last();
    spend(blocks_ * kBlock);
  }
  load_ = 1;
}

void Tally::sum_backward(Tally& targets, Span<Arc> arcs, size_t sources, size_t most_arcs_of_a_source) {
  if (!prepare_sum(targets, sources, most_arcs_of_a_source)) return sum_with_carries(targets, arcs, false);
  for (size_t index = 0; index < blocks_; ++index) {
    gather(arcs, targets.block(index), block(index));
    spend(arcs.size());
  }
}

void Tally::sum_forward(Tally& sources, Span<Arc> arcs, size_t targets) {
  scratch_.assign(targets, 0);
  u32 most = 0;
  for (Arc arc : arcs) most = std::max(most, ++scratch_[arc.target]);
  if (!prepare_sum(sources, targets, most)) return sum_with_carries(sources, arcs, true);
  for (size_t index = 0; index < blocks_; ++index) {
    std::fill(block(index), block(index + 1), 0);
    scatter(arcs, sources.block(index), block(index));
    spend(arcs.size());
  }
}

void Tally::get(size_t state, Natural& paths) const {
  paths.assign(blocks_ * kBlock, [&](size_t j) { return block(j / kBlock, state)[j % kBlock]; });
}

Natural Tally::total() const {
  Natural sum, paths;
  for (size_t state = 0; state < states_; ++state) {
    get(state, paths);
    sum += paths;
  }
  return sum;
}

}  // namespace scatfact
