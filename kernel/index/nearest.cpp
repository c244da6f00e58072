#include "index/nearest.hpp"

namespace scatfact {
namespace {

constexpr size_t kFewEntries = 4, kFewVotes = 48, kMostVotes = 64, kBandFrom = 6;

// Costs in nanoseconds, roughly. They choose among exact plans, and so never change a result.
constexpr double kLookUpCost = 12, kVoteCost = 3, kCheap = 5000, kSiftingGain = 6;

constexpr u32 kSifted = 4;

// A bit for each of kSifted references that the read may embed in. Each of its letters is sought in the next
// seven of a reference, and else taken to be the eighth. So there is no branch, and the four go side by side.
u32 sift(const Texts& references, u32 first, Text read) {
  constexpr u64 kOnes = 0x0101010101010101;
  const Byte* const letters = references.letters.data();
  const size_t* const ends = &references.starts[first + 1];
  size_t at[kSifted];
  std::copy_n(ends - 1, kSifted, at);
  u32 alive = (1 << kSifted) - 1;
  size_t j = 0;
  for (; j < read.size() && alive; ++j) {
    alive = 0;
    for (u32 r = 0; r < kSifted; ++r) {
      u64 others;
      std::memcpy(&others, letters + std::min(at[r], ends[r]), sizeof others);
      others ^= read[j] * kOnes;
      at[r] += unsigned(lowest_bit(((others - kOnes) & ~others & kOnes << 7) | u64{1} << 63)) / 8 + 1;
      alive |= u32{at[r] + (read.size() - 1 - j) <= ends[r]} << r;
    }
  }
  spend(4 * j + 4);
  return alive;
}

}  // namespace

double NearestSearch::measuring_cost(size_t radius) const {
  if (only_deletions_) return 20 + 4 * double(radius);
  return 50 + double(radius + 1) * (radius <= ReadBand::kMostEdits ? 12 : 2.5 * double(radius));
}

void NearestSearch::start_filters() {
  for (u32 side = 0; side < sides_; ++side) {
    filters_[side].measured = 0;
    filters_[side].forced = index_.head.forced_edits(text(side)) + index_.tail.forced_edits(text(side));
  }
}

// A read that embeds in a reference d letters longer is within d edits of it.
Span<u32> NearestSearch::containing(Word read, Word reverse) {
  if (read.size() > index_.longest) return {};
  check_lengths(index_.longest, read.size());
  only_deletions_ = true;
  start(read, reverse);
  start_filters();
  bound_ = index_.longest - read.size();
  for (u32 side = 0; side < sides_; ++side) search(side, bound_);
  return sorted_hits();
}

// A small radius is much cheaper than a large one, so it is doubled until it holds the nearest.
void NearestSearch::find(bool is_sure) {
  only_deletions_ = false;
  start_filters();
  const size_t forced = std::min(filters_[0].forced, filters_[sides_ - 1].forced);
  for (size_t spare = is_sure || index_.texts.size() <= ReferenceIndex::kFew ? bound_ : 1;;
       spare = 2 * spare + 1) {
    const size_t radius = forced + spare;
    auto settles = [&](u32 side) { return search(side, bound_, kCheap * double(spare)); };
    for (u32 side = 0; side < sides_; ++side) {
      const size_t old_bound = bound_;
      search(side, std::min(radius, bound_));
      // A new hit is mostly the nearest, so one search at its distance ends the work, if that is cheap.
      if (radius < bound_ && bound_ < old_bound && settles(0) && (sides_ == 1 || settles(1))) return;
    }
    if (bound_ <= radius) return;
  }
}

// Finds every reference within the radius that is not further than the bound, and perhaps a further one.
// Returns false, with nothing done, if that would cost more than `allowance`.
bool NearestSearch::search(u32 side, size_t radius, double allowance) {
  const size_t length = text(side).size(), forced = filters_[side].forced;
  if (radius < forced || length > index_.longest + radius || length + radius < index_.shortest) return true;
  choose_plan(side, radius, allowance);
  if (plan_.cost > allowance) return false;
  if (!plan_.table) {
    u32 reference = 0;
    for (; only_deletions_ && reference + kSifted <= index_.texts.size(); reference += kSifted)
      for (u32 left = sift(index_.texts, reference, text(side)); left; left &= left - 1)
        measure(reference + lowest_bit(left), side, radius);
    for (; reference < index_.texts.size(); ++reference) measure(reference, side, radius);
    return true;
  }
  auto needed = [&] { return plan_.slots.size() + forced - std::min(radius, bound_); };
  // The favourite is likely the nearest even when it lies outside the radius, and it lowers the bound.
  u32 favourite = count_votes(needed());
  if (favourite != kNone) measure(favourite, side, hits_.empty() ? 16 * radius : radius);
  for (u32 reference : candidates_) __builtin_prefetch(index_.texts[reference].data());
  for (u32 reference : candidates_)
    if (reference != favourite && votes_[reference & (votes_.size() - 1)] >= std::min(needed(), kMostVotes))
      measure(reference, side, radius);
  return true;
}

// Adds the next slots to the plan. Each pass fetches what the next will read, so that cache misses overlap.
inline SCATFACT_INLINE void NearestSearch::look_up(Plan& plan, Text read, size_t count, Shifts shifts) {
  const PieceTable& table = *plan.table;
  const Signed length = table.length(), last_start = Signed(read.size()) - length;
  const size_t first = plan.slots.size();
  probes_.resize(count * (shifts.count() + 1));
  Probe *const begin = probes_.data(), *end = begin, *kept = begin;
  for (size_t slot = first; slot < first + count; ++slot) {
    const Signed home = table.start_of(slot), last = std::min(home + shifts.latest, last_start);
    for (Signed start = std::max<Signed>(home + shifts.earliest, 0); start <= last; ++start) {
      *end = {table.key_of(slot, &read[start]), slot};
      table.prefetch_presence(end++->key);
    }
    if (!index_.rules.wildcards.empty()) *end++ = {table.wild_key(slot), slot};
  }
  for (Probe probe : Span<Probe>(begin, end - begin)) {
    *kept = probe;
    kept += table.may_have(probe.key);
  }
  for (Probe probe : Span<Probe>(begin, kept - begin)) table.prefetch_bucket(probe.key);
  size_t place = plan.buckets.size();
  plan.buckets.extend(kept - begin);
  Slot* slots = plan.slots.extend(count);
  std::fill_n(slots, count, Slot{});
  for (Probe probe : Span<Probe>(begin, kept - begin)) {
    PieceTable::Bucket bucket = plan.buckets[place++] = table.find(probe.key);
    Slot& slot = slots[probe.slot - first];
    slot = {slot.entries + (bucket.end - bucket.begin), slot.buckets + 1, place};
  }
  spend(4 * probes_.size());
}

void NearestSearch::look_up_slots(Plan& plan, Text read, size_t spoiled, size_t slots, Shifts shifts) {
  constexpr size_t kAtOnce = 24;
  plan.slots.clear();
  plan.buckets.clear();
  // Until there is a hit, every slot may help to find a favourite.
  const size_t enough = hits_.empty() && !only_deletions_ ? slots : spoiled + 2;
  for (size_t rare = 0, done = 0; rare < enough && done < slots;) {
    size_t count = std::min({kAtOnce, slots - done, done < enough ? enough - done : slots});
    run_hot([&]() SCATFACT_INLINE { look_up(plan, read, count, shifts); });
    for (; done < plan.slots.size(); ++done) rare += plan.slots[done].entries <= kFewEntries;
  }
}

void NearestSearch::choose_plan(u32 side, size_t radius, double allowance) {
  const Text read = text(side);
  const size_t spoiled = radius - filters_[side].forced;  // the most slots that can be
  const Signed m = read.size(), r = radius;
  const Signed shortest = std::max<Signed>(index_.shortest, only_deletions_ ? m : m - r);
  const Signed longest = std::min<Signed>(index_.longest, m + r);
  // A piece that moves by s costs |s| edits before it, and after it what is needed to even out the lengths.
  const Shifts shifts{-((r - (m - longest)) / 2), only_deletions_ ? 0 : (r + (m - shortest)) / 2};
  plan_.table = nullptr;
  plan_.cost = double(index_.texts.size()) * measuring_cost(radius) / (only_deletions_ ? kSiftingGain : 1);
  for (const PieceTable& table : index_.tables) {
    size_t slots = table.slots_in(shortest);
    if (slots <= spoiled) continue;
    double each = kLookUpCost + kVoteCost * table.chance_entries();
    if (std::min(plan_.cost, allowance) <= each * double(spoiled + 1) * double(shifts.count())) break;
    trial_.table = &table;
    look_up_slots(trial_, read, spoiled, slots, shifts);
    keep_best_slots(trial_, spoiled, measuring_cost(radius));
    if (trial_.cost < plan_.cost) std::swap(plan_, trial_);
  }
}

// Each slot beyond the first that cannot be spoiled costs its votes, and asks one more from a reference.
void NearestSearch::keep_best_slots(Plan& plan, size_t spoiled, double measuring_one) const {
  const double references = double(index_.texts.size());
  double entries = 0;
  for (Slot slot : plan.slots) entries += double(slot.entries);
  // With two votes needed and so few cast, choosing would cost more than it can save.
  if (plan.slots.size() > spoiled + 1 && plan.slots.size() <= kMostVotes && entries <= kFewVotes &&
      entries * entries <= references) {
    plan.cost = kVoteCost * entries;
    return;
  }
  std::sort(plan.slots.begin(), plan.slots.end(), [](Slot a, Slot b) { return a.entries < b.entries; });
  entries = 0;
  size_t kept = 0;
  for (size_t slots = 1; slots <= std::min(plan.slots.size(), spoiled + kMostVotes); ++slots) {
    entries += double(plan.slots[slots - 1].entries);
    if (slots <= spoiled) continue;
    double chance = 1, mean = entries / references;  // that a reference has enough votes by chance
    for (size_t votes = 1; votes <= slots - spoiled; ++votes) chance *= mean / double(votes);
    double cost = kVoteCost * entries + references * std::min(chance, 1.0) * measuring_one;
    if (!kept || cost <= plan.cost) plan.cost = cost, kept = slots;
    if (kVoteCost * entries > plan.cost) break;
  }
  plan.slots.resize(kept);
}

// Lists the candidates, and returns the reference with the most votes, or kNone. References may share a
// counter, and a slot may vote twice: that only adds candidates.
u32 NearestSearch::count_votes(size_t needed) {
  size_t entries = 0;
  for (Slot slot : plan_.slots) entries += slot.entries;
  const size_t mask = (size_t{1} << bit_length(std::min(64 * entries, index_.texts.size()))) - 1;
  votes_.assign(mask + 1, 0);
  candidates_.clear();
  Byte* const votes = votes_.data();
  u32 favourite = kNone;
  size_t most = 0;
  for (Slot slot : plan_.slots) {
    for (size_t bucket = slot.end - slot.buckets; bucket < slot.end; ++bucket) {
      plan_.table->each_reference(plan_.buckets[bucket], [&](u32 reference) {
        size_t count = std::min<size_t>(votes[reference & mask] + 1, kMostVotes);
        votes[reference & mask] = Byte(count);
        if (count > most) most = count, favourite = reference;
        if (count >= needed) candidates_.push_back(reference);
      });
    }
    if (slot.entries > 64) spend(slot.entries);
  }
  sort_with_budget(candidates_.begin(), candidates_.end());
  candidates_.resize(std::unique(candidates_.begin(), candidates_.end()) - candidates_.begin());
  return favourite;
}

void NearestSearch::measure(u32 reference, u32 side, size_t most) {
  spend(64);
  if (only_deletions_) return try_embedding(reference, side);
  if (!hits_.empty() && hits_.back() == 2 * reference + side) return;
  most = std::min(most, bound_);
  Filters& filters = filters_[side];
  if (most > 2 && most <= ReadBand::kMostEdits && ++filters.measured >= kBandFrom) {
    if (filters.measured == kBandFrom) filters.band.prepare(text(side), index_);
    if (!filters.band.is_within(index_.texts[reference], most)) return;
  }
  consider(reference, side, [&](auto w, auto read, Wildcards wildcards) {
    return wavefront_.distance(w, read, most, wildcards);
  });
}

void NearestSearch::try_embedding(u32 reference, u32 side) {
  consider(reference, side, [&](auto w, auto read, Wildcards) { return embeds(w, read) ? bound_ : kTooFar; });
}

}  // namespace scatfact
