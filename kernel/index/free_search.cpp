#include "index/free_search.hpp"

#include <cmath>
#include <tuple>

namespace scatfact {
namespace {

constexpr int kMostVotes = 255;  // that a counter holds

// Costs in nanoseconds, roughly. They choose among exact plans, and so never change a result.
constexpr double kLookUpCost = 6, kVoteCost = 3, kCellCost = 2, kLetterCost = 3, kMeasuringCost = 60;

constexpr size_t kFewSeeds = 32;  // so few are quicker to count than to choose among

// The processor fetches ahead by itself only well into an array.
void prefetch_start(Span<Seed> seeds) {
  constexpr size_t kInALine = 64 / sizeof(Seed), kLines = 32;
  for (size_t s = kInALine; s < std::min(seeds.size(), kLines * kInALine); s += kInALine)
    __builtin_prefetch(&seeds[s]);
}

Span<Seed> on_diagonals(Span<Seed> seeds, int start, Diagonals diagonals) {
  auto first_from = [&](int diagonal) {
    return std::partition_point(seeds.begin(), seeds.end(),
                                [&](Seed seed) { return int(seed.offset) - start < diagonal; });
  };
  const Seed* first = first_from(diagonals.low);
  return {first, size_t(first_from(diagonals.high + 1) - first)};
}

}  // namespace

void FreeSearch::find(bool is_sure) {
  const Text read = text(0);
  check_lengths(read.size(), 0);
  kept_.first = kNone;
  // The word that is aligned whole must fit into the other.
  if (cuts_read() ? read.size() > index_.longest + bound_ : index_.shortest > read.size() + bound_) return;
  for (u32 side = 0; side < sides_; ++side) {
    index_.seeds.make_keys(text(side), keys_[side]);
    forced_[side] = 0;
    if (!cuts_read()) continue;
    starts_[side] = ShortWord(text(side).begin(), std::min(read.size(), ShortWord::kLongest));
    index_.each_wild_match(Text(text(side).data(), starts_[side].length()),
                           [&](Byte wildcard, size_t p) { starts_[side].allow(wildcard, p); });
  }
  auto scanning_cost = [&] { return double(sides_ * index_.texts.size()) * whole_cost(); };
  const std::vector<Level>& levels = index_.seeds.levels();
  for (size_t l = 0; l < levels.size() && voting_cost(levels[l]) < scanning_cost(); ++l) {
    const double next = l + 1 < levels.size() ? voting_cost(levels[l + 1]) : HUGE_VAL;
    for (u32 side = 0; l == 1 && side < sides_; ++side)  // most reads are settled without
      forced_[side] =
          int(index_.head.forced_edits<true>(text(side)) + index_.tail.forced_edits<true>(text(side)));
    if (is_sure && next < scanning_cost() && is_too_coarse(levels[l])) continue;
    votes_.clear();
    favourite_ = {};
    for (u32 side = 0; side < sides_; ++side) vote(levels[l], side);
    // The favourite is likely the nearest, and it lowers the bound.
    if (favourite_.count)
      measure(favourite_.hit, Diagonals{favourite_.diagonal, favourite_.diagonal}.widened(int(bound_)),
              favourite_.count > 1);
    is_sure |= !hits_.empty() && (favourite_.count > 2 || (cuts_read() && 6 * bound_ < read.size()));
    if (settle(levels[l], std::min(next, scanning_cost()))) return;
  }
  for (u32 reference = 0; reference < index_.texts.size(); ++reference)
    for (u32 side = 0; side < sides_; ++side) measure(2 * reference + side, {});
}

double FreeSearch::voting_cost(const Level& level) const {
  const size_t pieces = text(0).size() / (cuts_read() ? level.length : 1);
  return double(sides_ * pieces) * (kLookUpCost + kVoteCost * level.chance_seeds);
}

// Of turning a reference away by the read's first letters. With many edits, those of a longer read fit any.
double FreeSearch::screening_cost(size_t letters) const {
  const bool tells = text(0).size() <= ShortWord::kLongest || 3 * bound_ < ShortWord::kLongest;
  return cuts_read() && tells ? kLetterCost * double(letters) : HUGE_VAL;
}

double FreeSearch::measuring_cost(size_t diagonals) const {
  return kMeasuringCost +
         std::min(kCellCost * double(diagonals) * double(bound_ + 1), screening_cost(mean_length()));
}

// Of measuring one reference on all diagonals.
double FreeSearch::whole_cost() const {
  const size_t mean = mean_length(), m = text(0).size();
  return measuring_cost(std::max(mean, m) - std::min(mean, m) + bound_ + 1);
}

// Whether the bound can spoil all pieces of every reference, or all but one that chance would supply.
bool FreeSearch::is_too_coarse(const Level& level) const {
  const int pieces = cuts_read() ? int(text(0).size() / level.length) : 0;
  return pieces + level.credit[level.poorest[index_.texts.size() - 1]] <=
         int(bound_) + (level.chance_seeds > 1);
}

// So many of the poorest references may be within the bound without a vote.
size_t FreeSearch::voteless(const Level& level, u32 side) const {
  auto needs_none = [&](u32 reference) { return needed(level, reference, side) <= 0; };
  if (!needs_none(level.poorest[0])) return 0;
  return std::partition_point(level.poorest.begin(), level.poorest.end(), needs_none) - level.poorest.begin();
}

// Lists the read's pieces that have seeds, and returns how many seeds those are.
size_t FreeSearch::look_up(const Level& level, u32 side) {
  const Buffer<u32>& keys = keys_[side];
  const size_t stride = cuts_read() ? level.length : 1;
  pieces_.resize(keys.size() < level.length ? 0 : (keys.size() - level.length) / stride + 1);
  // The letters that cutting the read leaves over make its first pieces longer, and so rarer.
  const size_t longer = cuts_read() && level.length < index_.seeds.depth() ? keys.size() % level.length : 0;
  const SeedIndex::View tables[] = {index_.seeds.view(level, 0), index_.seeds.view(level, longer > 0)};
  auto start = [&](size_t p) { return p * stride + std::min(p, longer); };
  // Each pass fetches what the next will read, so that cache misses overlap.
  for (size_t p = 0; p < pieces_.size(); ++p) tables[p < longer].prefetch(keys[start(p)]);
  for (size_t p = 0; p < pieces_.size(); ++p) {
    pieces_[p] = {tables[p < longer].find(keys[start(p)]), int(start(p))};
    __builtin_prefetch(pieces_[p].seeds.data());
  }
  // On other diagonals, more letters of a reference than the bound would lie outside the read.
  const Diagonals inside = Diagonals{int(index_.shortest) - int(keys.size()), 0}.widened(int(bound_));
  Piece* end = pieces_.data();
  size_t seeds = 0, used = 0;
  for (const Piece& piece : pieces_) {
    Span<Seed> found = piece.seeds;
    if (found.size() > level.crowded) continue;
    if (found.size() > kFewSeeds && !cuts_read()) found = on_diagonals(found, piece.start, inside);
    *end = {found, piece.start};
    end += !found.empty();
    seeds += found.size();
    ++used;
  }
  pieces_.resize(end - pieces_.data());
  read_pieces_[side] = cuts_read() ? int(used) : 0;
  spend(4 * used);
  return seeds;
}

// A counter stands for more diagonals than the bound, so the votes of one alignment fall into two that are
// neighbours, and the last of them sees all. References may share a counter: that only adds candidates.
void FreeSearch::vote(const Level& level, u32 side) {
  const size_t seeds = look_up(level, side), m = text(side).size();
  const u64 scale = (u64{1} << 32) / (bound_ + 1);                     // a product is quicker than a quotient
  const size_t each = (((index_.longest + m) * scale >> 32) + 2) | 1;  // counters of a reference
  const size_t mask = (size_t{1} << bit_length(std::min(64 * seeds, each * index_.texts.size()))) - 1;
  counters_.assign(mask + 1, 0);
  Byte* const counters = counters_.data();
  const int least = std::min(needed(level, level.poorest[0], side), kMostVotes);
  int most = favourite_.count;
  Vote* end = votes_.extend(seeds);
  for (size_t p = 0; p < pieces_.size(); ++p) {
    const Piece piece = pieces_[p];
    if (p + 1 < pieces_.size()) prefetch_start(pieces_[p + 1].seeds);
    for (Seed seed : piece.seeds) {
      const size_t place = seed.reference * each + ((seed.offset + m - piece.start) * scale >> 32);
      const int own = counters[place & mask] + 1;
      const int count = own + std::max(counters[(place - 1) & mask], counters[(place + 1) & mask]);
      counters[place & mask] = Byte(std::min(own, kMostVotes));
      if (count < least && count <= most) continue;
      *end = {2 * seed.reference + side, int(seed.offset) - piece.start, count};
      if (count > most) most = count, favourite_ = *end;
      ++end;
    }
    if (piece.seeds.size() > 16) spend(piece.seeds.size());
  }
  votes_.resize(end - votes_.data());
}

// Measures all that can be within the bound. Returns false, with nothing measured, if that costs too much.
bool FreeSearch::settle(const Level& level, double allowance) {
  size_t unvoted[2] = {};
  for (u32 side = 0; side < sides_; ++side) unvoted[side] = voteless(level, side);
  allowance -= double(unvoted[0] + unvoted[1]) * whole_cost();
  if (allowance < 0) return false;
  auto is_idle = [&](Vote vote) {
    const int need = needed(level, vote.hit / 2, vote.hit % 2);
    return need <= 0 || vote.count < std::min(need, kMostVotes);
  };
  votes_.resize(std::remove_if(votes_.begin(), votes_.end(), is_idle) - votes_.begin());
  const size_t others =
      std::count_if(votes_.begin(), votes_.end(), [&](Vote v) { return v.hit != favourite_.hit; });
  if (double(others) * measuring_cost(2 * bound_ + 1) > allowance) return false;
  sort_with_budget(votes_.begin(), votes_.end(),
                   [](Vote a, Vote b) { return std::tie(a.hit, a.diagonal) < std::tie(b.hit, b.diagonal); });
  for (Vote vote : votes_) __builtin_prefetch(index_.texts[vote.hit / 2].data());
  for (size_t v = 0; v < votes_.size();) {
    const Vote first = votes_[v];
    Diagonals near{first.diagonal, first.diagonal};
    for (;
         v < votes_.size() && votes_[v].hit == first.hit && votes_[v].diagonal <= near.high + 2 * int(bound_);
         ++v)
      near.high = votes_[v].diagonal;
    measure(first.hit, near.widened(int(bound_)));
  }
  for (u32 side = 0; side < sides_; ++side)
    for (size_t p = 0; p < unvoted[side]; ++p) measure(2 * level.poorest[p] + side, {});
  return true;
}

void FreeSearch::measure(u32 hit, Diagonals diagonals, bool is_likely) {
  if (hit == kept_.first && kept_.second.contain(diagonals)) return;
  const Text letters = index_.texts[hit / 2];
  spend(64);
  const size_t width = std::min<size_t>(diagonals.high - diagonals.low + 1, letters.size());
  const int n = int(letters.size()), first = std::clamp(diagonals.low, 0, n);
  const size_t window = std::clamp(diagonals.high + int(starts_[hit % 2].length()), first, n) - first;
  if (!is_likely && screening_cost(window) < kCellCost * double(width) * double(bound_)) {
    spend(window);
    if (starts_[hit % 2].least_edits<true>(letters.begin() + first, window, bound_) > bound_) return;
  }
  const bool is_kept = consider(hit / 2, hit % 2, [&](auto w, auto read, Wildcards wildcards) {
    return wavefront_.distance(w, read, {index_.rules.free_ends, false, wildcards}, bound_, diagonals);
  });
  if (!is_kept) return;
  ends_ = hits_.size() == 1 ? wavefront_.finished() : ends_ | wavefront_.finished();
  kept_ = {hit, diagonals};
}

}  // namespace scatfact
