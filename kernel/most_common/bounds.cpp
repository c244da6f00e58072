#include "most_common/bounds.hpp"

namespace scatfact {

namespace {

u32 high_half_rounded_up(double number) {
  u64 bits;
  std::memcpy(&bits, &number, sizeof bits);
  return u32((bits + ~u32{0}) >> 32);
}

// Gathers vectors round the heaviest ones, and covers each group by the most that it has at each cell.
class Coverer {
 public:
  explicit Coverer(size_t cells) : spread_(cells, 0), leaders_(cells) {}

  template <bool kForward>
  void cover(const Vectors& vectors, const Bounds& opposite, double tolerance, Vectors& covers) {
    weigh(vectors, opposite);
    leaders_.clear();
    for (u32 j = 0; j < members_.size(); ++j) {
      Member& member = members_[j];
      Entries entries = vectors[member.vector];
      u32 nearest = j;
      double least = tolerance;
      for (Entry entry : entries) spread_[entry.i] = entry.ways;
      size_t steps = 0;
      leaders_.any(member.heaviest, [&](u32 leader) {
        double excess = member.weight;
        Entries theirs = vectors[members_[leader].vector];
        for (Entry entry : theirs) excess -= std::min(+entry.ways, spread_[entry.i]) * opposite.most(entry.i);
        steps += theirs.size();
        if (excess < least * members_[leader].weight)
          least = excess / members_[leader].weight, nearest = leader;
        return least < tolerance / 1024;
      });
      for (Entry entry : entries) spread_[entry.i] = 0;
      member.leads = nearest == j;
      if (member.leads)
        leaders_.add(j, entries);
      else
        member.follower = std::exchange(members_[nearest].follower, j);
      if ((work += steps + entries.size()) > reported_ + 4096) spend(work - std::exchange(reported_, work));
    }
    for (u32 leader = 0; leader < members_.size(); ++leader) {
      if (!members_[leader].leads) continue;
      size_t start = covers.entries.size();
      u32 j = leader;
      do {
        for (Entry entry : vectors[members_[j].vector]) {
          if (!opposite.most(entry.i)) continue;
          if (!spread_[entry.i]) covers.entries.push_back(entry);
          spread_[entry.i] = std::max(spread_[entry.i], +entry.ways);
        }
      } while ((j = members_[j].follower));
      Entry *begin = covers.entries.begin() + start, *end = covers.entries.end();
      for (Entry* entry = begin; entry != end; ++entry) entry->ways = std::exchange(spread_[entry->i], 0);
      auto in_order = [](Entry a, Entry b) { return kForward ? a.i < b.i : a.i > b.i; };
      if (!std::is_sorted(begin, end, in_order)) std::sort(begin, end, in_order);
      covers.end_vector();
    }
  }

  size_t work = 0;

 private:
  struct Member {
    double weight;
    u32 vector, heaviest, follower;  // no member follows another as number 0, which is the heaviest
    bool leads;
  };

  void weigh(const Vectors& vectors, const Bounds& opposite) {
    members_.clear();
    for (u32 j = 0; j < vectors.size(); ++j) {
      Member member{0, j, 0, 0, false};
      double largest = 0;
      for (Entry entry : vectors[j]) {
        double share = entry.ways * opposite.most(entry.i);
        member.weight += share;
        if (share > largest) largest = share, member.heaviest = entry.i;
      }
      if (member.weight) members_.push_back(member);
    }
    sort_with_budget(members_.begin(), members_.end(),
                     [](const Member& a, const Member& b) { return a.weight > b.weight; });
  }

  Buffer<Member> members_;
  Buffer<double> spread_;
  Holders leaders_;
  size_t reported_ = 0;
};

}  // namespace

Bounds::Bounds(const CellUnits& units)
    : units(units), most_(units.band.u.size() + 1, 0), spread_(most_.size(), 0), holders_(most_.size()) {}

Bounds::Bounds(Bounds& opposite, Scaled floor, double tolerance)
    : units(opposite.units),
      of_suffixes(!opposite.of_suffixes),
      steps_(units.band.levels()),
      most_(units.band.u.size() + 1, 0),
      spread_(most_.size(), 0),
      holders_(most_.size()) {
  of_suffixes ? sweep<false>(opposite, floor, tolerance) : sweep<true>(opposite, floor, tolerance);
}

template <bool kForward>
void Bounds::sweep(Bounds& opposite, Scaled floor, double tolerance) {
  FloatWays<kForward, true> ways(units);
  Coverer coverer(most_.size());
  Vectors reached;
  Buffer<double> alone(most_.size(), 0);  // the best vector of one cell, for each cell
  Buffer<Entry> singles(1, ways.start(units.band)), advancing(most_.size());
  Step last{};
  for (size_t done = 0; done < steps_.size(); ++done) {
    Extent extent;
    extent.add(singles);
    extent.add(vectors_.entries_from(last.first));
    ways.begin(done, extent.largest);
    auto [low, high] = ways.reach(extent.low, extent.high);
    opposite.turn_to(ways.step(), low, high);
    double least = std::max(floor.in_units_of(ways.exponent() + opposite.exponent()), kTiny * kTiny);

    reached.clear();
    auto take = [&](Entries part) SCATFACT_INLINE {
      if (part.size() == 1) {
        alone[part[0].i] = std::max(alone[part[0].i], +part[0].ways);
      } else if (opposite.product(part, least, least) >= least) {
        reached.entries.append(part);
        reached.end_vector();
      }
    };
    size_t count = 0;
    for (Entry entry : singles) {
      advancing[count] = entry;
      count += ways.can_advance(entry.i);
    }
    for (Entry entry : singles)
      if (low <= entry.i && entry.i <= high) alone[entry.i] = ways.moved(entry);
    for (size_t j = 0; j < count; ++j) ways.move({&advancing[j], 1}, take);
    for (size_t j = last.first; j < last.end; ++j) ways.move(vectors_[j], take);

    last = {vectors_.size(), 0, singles_.size(), 0, 0, ways.exponent()};
    coverer.cover<kForward>(reached, opposite, tolerance, vectors_);
    for (Entry entry : vectors_.entries_from(last.first))
      alone[entry.i] = alone[entry.i] > entry.ways ? alone[entry.i] : 0;
    singles.resize(high - low + 1);
    count = 0;
    for (u32 i = low; i <= high; ++i) {
      double ways = std::exchange(alone[i], 0);
      singles[count] = {i, ways};
      count += ways * opposite.most(i) >= least;
    }
    singles.resize(count);
    if (count) {
      last.low = singles[0].i, last.end_cell = singles.back().i + 1;
      u32* stored = singles_.extend(last.end_cell - last.low);
      std::fill(stored, singles_.end(), 0);
      for (Entry entry : singles) stored[entry.i - last.low] = high_half_rounded_up(entry.ways);
    }
    last.end = vectors_.size();
    steps_[ways.step()] = last;
  }
  work = coverer.work;
}

void Bounds::turn_to(size_t step, u32 low, u32 high) {
  step_ = step;
  if (steps_.empty()) {
    for (size_t i = low; i <= high; ++i) most_[i] = units.bound(step + 1, i);
    return spend(high - std::min(low, high));
  }
  for (size_t i = low_; i <= high_; ++i) most_[i] = 0;
  low_ = low, high_ = high;
  holders_.clear();
  const Step& at = steps_[step];
  held_ = 0;
  for (u32 i = std::max(low, at.low); i < std::min(high + 1, at.end_cell); ++i)
    most_[i] = from_bits(u64{singles_[at.first_single + (i - at.low)]} << 32);
  for (size_t j = at.first; j < at.end; ++j) {
    Entries entries = vectors_[j];
    u32 first = entries[0].i, last = entries[entries.size() - 1].i;
    if (std::max(first, last) < low || std::min(first, last) > high) continue;
    low_ = std::min({low_, first, last}), high_ = std::max({high_, first, last});
    holders_.add(u32(j - at.first), entries);
    ++held_;
    for (Entry entry : entries) most_[entry.i] = std::max(most_[entry.i], +entry.ways);
  }
  if (visited_.size() < at.end - at.first) visited_.assign(2 * (at.end - at.first), 0);
  spend(vectors_.starts[at.end] - vectors_.starts[at.first]);
}

double Bounds::search_product(Entries other, double least, double enough) {
  double unseen = 0, best = 0;
  shares_.resize(other.size());
  for (size_t j = 0; j < other.size(); ++j) {
    unseen += shares_[j] = other[j].ways * most_[other[j].i];
    best = std::max(best, shares_[j]);
  }
  if (best >= enough) return best;
  for (Entry entry : other) spread_[entry.i] = entry.ways;
  ++visit_;
  size_t steps = 0, untried = held_;
  // Tries the holders of the heaviest cells first, until the other cells cannot make up a better product.
  while (untried && unseen >= least && unseen > best && best < enough) {
    double* heaviest = std::max_element(shares_.begin(), shares_.end());
    holders_.any(other[heaviest - shares_.begin()].i, [&](u32 vector) {
      if (std::exchange(visited_[vector], visit_) == visit_) return false;
      --untried;
      Entries entries = vectors_[steps_[step_].first + vector];
      double sum = 0;
      for (Entry entry : entries) sum += entry.ways * spread_[entry.i];
      steps += entries.size();
      return (best = std::max(best, sum)) >= enough;
    });
    *heaviest = unseen = 0;
    for (double share : shares_) unseen += share;
    steps += shares_.size();
  }
  for (Entry entry : other) spread_[entry.i] = 0;
  spend(steps);
  return best;
}

}  // namespace scatfact
