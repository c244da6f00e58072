#include "reads/nearest.hpp"

#include "automaton/arc.hpp"

namespace scatfact {
namespace {

constexpr size_t kMostReferences = (size_t{1} << 31) - 1;
constexpr size_t kFewReferences = 2;  // these are measured without an index
constexpr size_t kFewEntries = 4, kFewVotes = 48, kMostVotes = 64, kBandFrom = 6;

// Costs in nanoseconds, roughly. They choose among exact plans, and so never change a result.
constexpr double kLookUpCost = 12, kVoteCost = 3, kCheap = 5000;
double measuring_cost(size_t radius) {
  return 50 + double(radius + 1) * (radius <= ReadBand::kMostEdits ? 12 : 2.5 * double(radius));
}

// The bits that a letter tells, by the chance that two are equal.
double bits_per_letter(Text letters) {
  double counts[256] = {}, equal = 0;
  size_t stride = letters.size() >> 20 | 1, sampled = 0;
  for (size_t p = 0; p < letters.size(); p += stride, ++sampled) ++counts[letters[p]];
  for (double count : counts) equal += count * count;
  return sampled ? -std::log2(equal / double(sampled) / double(sampled)) : 0;
}

bool is_wide(Word word) {
  u32 all = 0;
  for (u32 letter : word) all |= letter;
  return all > 255;
}

Word padded(Word word, Buffer<u32>& copy) {
  copy.assign(word.size() + Wavefront::kPadding / sizeof(u32), 0);
  std::copy(word.begin(), word.end(), copy.begin());
  return {copy.data(), word.size()};
}

}  // namespace

ReferenceIndex::ReferenceIndex(size_t max_edits) : max_edits_(std::min(max_edits, kMostAlignedLetters)) {
  texts_.starts.push_back(0);
}

void ReferenceIndex::add(Word words, Word lengths) {
  if (texts_.size() + lengths.size() > kMostReferences)
    throw LimitReached{"references", double(kMostReferences)};
  if (!wide_ && (wide_ = is_wide(words)))
    std::copy(texts_.letters.begin(), texts_.letters.end(), wide_letters_.extend(texts_.letters.size()));
  if (wide_) wide_letters_.append(words);
  std::copy(words.begin(), words.end(), texts_.letters.extend(words.size()));
  for (size_t length : lengths) {
    texts_.starts.push_back(texts_.starts.back() + length);
    shortest_ = std::min(shortest_, length);
    longest_ = std::max(longest_, length);
  }
}

void ReferenceIndex::finish() {
  double bits = std::max(bits_per_letter(texts_.letters), 0.25);
  std::fill_n(texts_.letters.extend(Wavefront::kPadding), Wavefront::kPadding, 0);
  if (texts_.size() <= kFewReferences) return;
  head_ = Primer(texts_, false, shortest_);
  tail_ = Primer(texts_, true, shortest_ - head_.length());
  // Long pieces are rare, but many edits need many pieces. For DNA these have 12, 8, 6 and 4 letters.
  for (double piece_bits : {24, 16, 12, 8}) {
    size_t length = size_t(std::max(1.0, std::round(piece_bits / bits)));
    if (head_.length() + length + tail_.length() > longest_ ||
        (!tables_.empty() && length == tables_.back().length()))
      continue;
    progress.set(tables_.size(), 4);
    tables_.emplace_back(texts_, head_.length(), tail_.length(), length, std::exp2(bits * double(length)));
  }
}

Word ReferenceIndex::letters(u32 reference, Buffer<u32>& copy) const {
  Text text = texts_[reference];
  if (wide_) return padded({wide_letters_.data() + texts_.starts[reference], text.size()}, copy);
  copy.resize(text.size() + Wavefront::kPadding / sizeof(u32));
  std::fill(std::copy(text.begin(), text.end(), copy.begin()), copy.end(), 0);
  return {copy.data(), text.size()};
}

Span<u32> NearestSearch::run(Word read, Word reverse) {
  u32 sides = reverse.empty() || reverse == read ? 1 : 2;
  for (u32 side = 0; side < sides; ++side) {
    Strand& strand = strands_[side];
    strand.letters = side ? reverse : read;
    strand.wide = index_.wide_ || is_wide(strand.letters);
    strand.padded.resize(read.size() + Wavefront::kPadding);
    std::fill(std::copy(strand.letters.begin(), strand.letters.end(), strand.padded.begin()),
              strand.padded.end(), 0);
    strand.measured = 0;
    strand.forced = index_.head_.forced_edits(strand.text()) + index_.tail_.forced_edits(strand.text());
  }
  hits_.clear();
  bound_ = std::min(index_.max_edits_, std::max(read.size(), index_.longest_));
  widen(sides);
  std::sort(hits_.begin(), hits_.end());
  hits_.resize(std::unique(hits_.begin(), hits_.end()) - hits_.begin());
  return hits_;
}

// A small radius is much cheaper than a large one, so it is doubled until it holds the nearest.
void NearestSearch::widen(u32 sides) {
  const size_t forced = std::min(strands_[0].forced, strands_[sides - 1].forced);
  for (size_t spare = index_.texts_.size() <= kFewReferences ? bound_ : 1;; spare = 2 * spare + 1) {
    const size_t radius = forced + spare;
    auto settles = [&](u32 side) { return search(side, bound_, kCheap * double(spare)); };
    for (u32 side = 0; side < sides; ++side) {
      const size_t old_bound = bound_;
      search(side, std::min(radius, bound_));
      // A new hit is mostly the nearest, so one search at its distance ends the work, if that is cheap.
      if (radius < bound_ && bound_ < old_bound && settles(0) && (sides == 1 || settles(1))) return;
    }
    if (bound_ <= radius) return;
  }
}

// Finds every reference within the radius that is not further than the bound, and perhaps a further one.
// Returns false, with nothing done, if that would cost more than `allowance`.
bool NearestSearch::search(u32 side, size_t radius, double allowance) {
  const Strand& strand = strands_[side];
  const size_t length = strand.letters.size();
  if (radius < strand.forced || length > index_.longest_ + radius || length + radius < index_.shortest_)
    return true;
  choose_plan(strand, radius, allowance);
  if (plan_.cost > allowance) return false;
  if (!plan_.table) {
    for (u32 reference = 0; reference < index_.texts_.size(); ++reference) measure(reference, side, radius);
    return true;
  }
  auto needed = [&] { return plan_.slots.size() + strand.forced - std::min(radius, bound_); };
  // The favourite is likely the nearest even when it lies outside the radius, and it lowers the bound.
  u32 favourite = count_votes(needed());
  if (favourite != kNone) measure(favourite, side, hits_.empty() ? 16 * radius : radius);
  for (u32 reference : candidates_) __builtin_prefetch(index_.texts_[reference].data());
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
  probes_.resize(count * shifts.count());
  Probe *const begin = probes_.data(), *end = begin, *kept = begin;
  for (size_t slot = first; slot < first + count; ++slot) {
    const Signed home = table.start_of(slot), last = std::min(home + shifts.latest, last_start);
    for (Signed start = std::max<Signed>(home + shifts.earliest, 0); start <= last; ++start) {
      *end = {table.key_of(slot, &read[start]), slot};
      table.prefetch_presence(end++->key);
    }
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
  const size_t enough = hits_.empty() ? slots : spoiled + 2;
  for (size_t rare = 0, done = 0; rare < enough && done < slots;) {
    size_t count = std::min({kAtOnce, slots - done, done < enough ? enough - done : slots});
    run_hot([&]() SCATFACT_INLINE { look_up(plan, read, count, shifts); });
    for (; done < plan.slots.size(); ++done) rare += plan.slots[done].entries <= kFewEntries;
  }
}

void NearestSearch::choose_plan(const Strand& strand, size_t radius, double allowance) {
  const Text read = strand.text();
  const size_t spoiled = radius - strand.forced;  // the most slots that can be
  const Signed m = read.size(), r = radius;
  const Signed shortest = std::max<Signed>(index_.shortest_, m - r);
  const Signed longest = std::min<Signed>(index_.longest_, m + r);
  // A piece that moves by s costs |s| edits before it, and after it what is needed to even out the lengths.
  const Shifts shifts{-((r - (m - longest)) / 2), (r + (m - shortest)) / 2};
  plan_.table = nullptr;
  plan_.cost = double(index_.texts_.size()) * measuring_cost(radius);
  for (const PieceTable& table : index_.tables_) {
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
  const double references = double(index_.texts_.size());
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
  const size_t mask = (size_t{1} << bit_length(std::min(64 * entries, index_.texts_.size()))) - 1;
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
  Strand& strand = strands_[side];
  const u32 hit = 2 * reference + side;
  if (!hits_.empty() && hits_.back() == hit) return;
  most = std::min(most, bound_);
  spend(64);
  if (most > 2 && most <= ReadBand::kMostEdits && ++strand.measured >= kBandFrom) {
    if (strand.measured == kBandFrom) strand.band.prepare(strand.text());
    if (!strand.band.is_within(index_.texts_[reference], most)) return;
  }
  size_t edits = wavefront_.distance(index_.texts_[reference], strand.text(), most);
  if (edits != kTooFar && strand.wide)
    edits =
        wavefront_.distance(index_.letters(reference, copies_[0]), padded(strand.letters, copies_[1]), most);
  if (edits == kTooFar) return;
  if (edits < std::exchange(bound_, edits)) hits_.clear();
  hits_.push_back(hit);
}

}  // namespace scatfact
