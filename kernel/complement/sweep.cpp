// Forwards, the size of the start is at all times the sum of ways[i] times the size of the cell that i has
// reached, and of the corrections that are still due. Backwards, the same additions in the opposite order and
// direction give those sizes. The two sweeps meet halfway, so their numbers are half as long as the answer.
//
// Cells pass their ways on to the end of their run, and so never to a lower level. Hence the levels can be
// swept in strips: each is a window that slides along the row and stays in the cache, and the next may follow
// close behind on another thread.
#include "complement/sweep.hpp"

#include "complement/overlaps.hpp"
#include "runtime/interner.hpp"
#include "runtime/lazy_sum.hpp"
#include "runtime/threads.hpp"

namespace scatfact {
namespace {

constexpr u32 kEnd = ~u32{0};

struct Plan {
  size_t strip_levels;
  size_t forward_levels;  // the strips that start below this level are swept forwards
  size_t threads;
  double credit, patience;  // see OverlapFinder::find
};

// A correction, and the multiple that it carries from the end that a sweep passes first to the other.
struct Booking : Correction {
  std::unique_ptr<LazySum> amount;
  Booking* next;  // of those that lead to one strip, and then of those that lead to one position
};

struct Strip {
  Vector<Booking> bookings;  // from its cells, in the order of w
  Booking* arriving = nullptr;
  // This strip, and all that are swept before it, are done with so many positions.
  alignas(kCacheLine) std::atomic<u32> passed{0};
};

// What one thread works with.
struct alignas(kCacheLine) Desk {
  explicit Desk(const SweepGrid& grid) : finder(grid) {}

  SCATFACT_INLINE void take_up(Booking& booking, LazySum& number) {
    if (spare.empty()) spare.push_back(std::make_unique<LazySum>());
    booking.amount = std::move(spare.back());
    spare.pop_back();
    booking.amount->assign_multiple(number, booking.times);
  }
  // Returns whether it had to carry.
  SCATFACT_INLINE bool pay_out(Booking& booking, LazySum& number) {
    spare.push_back(std::move(booking.amount));
    return number.add(*spare.back());
  }

  OverlapFinder finder;
  Buffer<Correction> found;
  Buffer<u32> scratch;
  Buffer<Run> runs;
  Buffer<Booking*> arriving_at;
  Vector<std::unique_ptr<LazySum>> spare;
  LazySum share_of_size;
};

// Keeps a strip behind the one that is swept before it, and tells the next how far it is.
class Pace {
 public:
  Pace(Strip& strip, const Strip* ahead) : passed_(strip.passed), ahead_(ahead) {}

  SCATFACT_INLINE void wait_for(u32 positions) {
    if (allowed_ < positions && ahead_)
      Crew::wait_until(
          [&] { return (allowed_ = ahead_->passed.load(std::memory_order_acquire)) >= positions; });
  }
  SCATFACT_INLINE void reach(u32 positions, size_t steps) {
    constexpr u32 kPositionsPerReport = 32;
    steps_ += steps;
    if (positions - reported_ < kPositionsPerReport) return;
    spend(std::exchange(steps_, 0));
    passed_.store(reported_ = positions, std::memory_order_release);
  }
  void finish() { passed_.store(kEnd, std::memory_order_release); }

 private:
  std::atomic<u32>& passed_;
  const Strip* ahead_;
  u32 allowed_ = 0, reported_ = 0;
  size_t steps_ = 0;
};

class Sweep {
 public:
  Sweep(const SweepGrid& grid, const Plan& plan)
      : grid_(grid),
        band_(grid.band),
        plan_(plan),
        credit_(std::int64_t(plan.credit)),
        strips_(strip_of(band_.levels()) + 1),
        middle_(std::min(strip_of(plan.forward_levels + plan.strip_levels - 1), strips_.size())),
        ways_(band_.u.size() + 1),
        crew_(plan.threads) {
    for (size_t member = 0; member < crew_.size(); ++member) desks_.emplace_back(grid);
  }

  Natural size() {
    crew_.share(strips_.size(), [&](size_t strip, size_t member) { search(strip, desks_[member]); });
    for (Strip& strip : strips_) {
      for (Booking& booking : strip.bookings)
        booking.next = std::exchange(strips_[strip_of(booking.to.level())].arriving, &booking);
      spend(strip.bookings.size());
    }
    ways_[0] = LazySum::one();
    crew_.share(middle_, [&](size_t strip, size_t member) {
      run_hot([&]() SCATFACT_INLINE { sweep_forwards(strip, desks_[member]); });
    });
    if (middle_ == strips_.size()) return ways_.back().value();
    sizes_.resize(ways_.size());
    sizes_.back() = LazySum::one();
    crew_.share(strips_.size() - middle_, [&](size_t done, size_t member) {
      run_hot([&]() SCATFACT_INLINE { sweep_backwards(strips_.size() - 1 - done, desks_[member]); });
    });
    crew_.share(ways_.size(), [&](size_t i, size_t member) {
      desks_[member].share_of_size.add(LazySum::product(ways_[i], sizes_[i]));
    });
    LazySum size;
    for (Desk& desk : desks_) size.add(desk.share_of_size);
    return size.value();
  }

 private:
  size_t strip_of(size_t level) const { return level / plan_.strip_levels; }
  u32 level_of(size_t strip) const { return u32(std::min(strip * plan_.strip_levels, band_.levels() + 1)); }

  void search(size_t index, Desk& desk) {
    std::int64_t credit = credit_;
    desk.found.clear();
    double left =
        desk.finder.find(level_of(index), level_of(index + 1), double(credit), plan_.patience, desk.found);
    credit_ += std::int64_t(left) - credit;
    strips_[index].bookings.reserve(desk.found.size());
    for (const Correction& correction : desk.found)
      strips_[index].bookings.push_back({correction, nullptr, nullptr});
  }

  // Returns a function from a position to the first of the bookings that lead there in this strip.
  auto sort_arrivals(size_t index, Desk& desk) {
    u32 begin = level_of(index), end = level_of(index + 1), first = begin + band_.lowest(begin);
    desk.arriving_at.assign(end + band_.highest(end - 1) - first, nullptr);
    for (Booking *booking = strips_[index].arriving, *next; booking; booking = next)
      next = std::exchange(booking->next, std::exchange(desk.arriving_at[booking->to.p - first], booking));
    return [lists = desk.arriving_at.data(), first](u32 p) { return lists[p - first]; };
  }

  SCATFACT_INLINE void sweep_forwards(size_t index, Desk& desk) {
    Strip& strip = strips_[index];
    const u32 begin = level_of(index), end = level_of(index + 1);
    Pace pace(strip, index ? &strip - 1 : nullptr);
    LazySum* ways = ways_.data();
    auto arrive_at = [&, arrivals = sort_arrivals(index, desk)](u32 p) SCATFACT_INLINE {
      bool carried = false;
      for (Booking* booking = arrivals(p); booking; booking = booking->next)
        carried |= desk.pay_out(*booking, ways[booking->to.i]);
      return carried;
    };
    auto leaving = strip.bookings.begin();
    grid_.for_each_run(begin, end, grid_.by_letter(), desk.scratch, [&](const Run run) SCATFACT_INLINE {
      pace.wait_for(run.end);
      bool carried = arrive_at(run.begin);
      for (; leaving != strip.bookings.end() && leaving->from.p == run.begin; ++leaving)
        desk.take_up(*leaving, ways[leaving->from.i]);
      // Downwards, so that each cell is read before it is added to.
      for (const std::int32_t* i = run.place; *i >= run.lowest; --i)
        for_each_landing(run, *i, [&](u32 to) SCATFACT_INLINE { carried |= ways[to].add(ways[*i]); });
      pace.reach(run.end, finish_run(run, ways, carried));
    });
    pace.wait_for(kEnd);
    if (end > band_.levels())
      arrive_at(u32(band_.w.size()));
    else
      for (u32 i = band_.lowest(begin); i < band_.lowest(end); ++i) ways[i] = {};
    progress.set(end - 1, band_.levels());
    pace.finish();
  }

  SCATFACT_INLINE void sweep_backwards(size_t index, Desk& desk) {
    Strip& strip = strips_[index];
    const u32 begin = level_of(index), end = level_of(index + 1), length = u32(band_.w.size());
    Pace pace(strip, end > band_.levels() ? nullptr : &strip + 1);
    LazySum* sizes = sizes_.data();
    auto arrive_at = [&, arrivals = sort_arrivals(index, desk)](u32 p) SCATFACT_INLINE {
      for (Booking* booking = arrivals(p); booking; booking = booking->next) {
        if (booking->amount)  // the other sweep has taken it up
          desk.share_of_size.add(LazySum::product(*booking->amount, sizes[booking->to.i]));
        else
          desk.take_up(*booking, sizes[booking->to.i]);
      }
    };
    if (end > band_.levels()) arrive_at(length);
    desk.runs.clear();
    grid_.for_each_run(begin, end, grid_.by_letter(), desk.scratch,
                       [&](const Run& run) SCATFACT_INLINE { desk.runs.push_back(run); });
    auto leaving = strip.bookings.rbegin();
    for (size_t left = desk.runs.size(); left--;) {
      const Run run = desk.runs[left];
      pace.wait_for(length - run.begin);
      bool carried = false;
      for (const std::int32_t* i = run.lowest_place(); i <= run.place; ++i)
        for_each_landing(run, *i, [&](u32 to) SCATFACT_INLINE { carried |= sizes[*i].add(sizes[to]); });
      for (; leaving != strip.bookings.rend() && leaving->from.p == run.begin; ++leaving)
        carried |= desk.pay_out(*leaving, sizes[leaving->from.i]);
      arrive_at(run.begin);
      pace.reach(length - run.begin, finish_run(run, sizes, carried));
    }
    pace.wait_for(kEnd);
    if (begin) {  // the next strip carries up to one cell above its own
      u32 top = std::min(band_.highest(end - 1) + 1, u32(band_.u.size()));
      for (u32 i = band_.highest(begin - 1) + 2; i <= top; ++i) sizes[i] = {};
    }
    progress.set(level_of(middle_) + band_.levels() - begin, band_.levels());
    pace.finish();
  }

  // Calls visit(j) for each j that cell i comes to by deleting some of the run, which has its letter.
  template <class Visit>
  SCATFACT_INLINE void for_each_landing(const Run& run, u32 i, Visit visit) const {
    if (run.end - run.begin == 1) return visit(i + 1);
    for (u32 deleted = std::min(run.end - run.begin, grid_.run_in_u(i)); deleted; --deleted)
      visit(i + deleted);
  }

  // If one number had to carry, all do, or their neighbours would soon fill them again. Returns the steps
  // that the run took.
  static SCATFACT_INLINE size_t finish_run(const Run& run, LazySum* numbers, bool carried) {
    if (carried)
      for (std::int32_t i = run.lowest; i <= run.highest + 1; ++i) numbers[i].carry();
    return size_t(std::max(run.highest - run.lowest, 16)) * (1 + numbers[run.highest + 1].blocks()) / 16;
  }

  const SweepGrid& grid_;
  const Band& band_;
  const Plan plan_;
  std::atomic<std::int64_t> credit_;
  Vector<Strip> strips_;
  const size_t middle_;  // the first strip that is swept backwards
  Vector<LazySum> ways_, sizes_;
  Vector<Desk> desks_;
  Crew crew_;
};

// Whether letters match about as often as in binary words, by a sample.
bool matches_often(Word w, Word u) {
  constexpr u32 kSamples = 256, kMostMatches = 105;
  u32 matches = 0;
  for (u64 sample = 0, random = 1; sample < kSamples; ++sample) {
    random = finish(random);
    matches += w[sample * w.size() / kSamples] == u[(random >> 32) * u.size() >> 32];
  }
  return matches > kMostMatches;
}

// On long words with a low band, the automaton needs less memory.
template <class Count>
std::optional<Natural> unless_given_up(Count count) {
  try {
    return count();
  } catch (const TooRepetitive&) {
  } catch (const LimitReached& reached) {
    if (std::string_view(reached.resource) != "memory") throw;
  }
  return std::nullopt;
}

Plan plan_for(const SweepGrid& grid, size_t cells) {
  // A step of a search costs about what the automaton spends on a cell. Random DNA takes one step for 50
  // cells, and binary words nearly one a cell.
  constexpr double kPatience = 1.0 / 8, kFirstCreditPerCell = 1.0 / 100, kFirstCredit = 16;
  constexpr double kAdditionsPerRun = 48, kMostStripLevels = 4096;
  constexpr size_t kCellsPerThread = 1 << 20, kLeastHeightForBothEnds = 200;
  size_t strip_levels = size_t(std::min(kAdditionsPerRun / grid.by_letter().density(), kMostStripLevels));
  // Strips can only be swept at once if they lie side by side in the band.
  size_t threads = std::min(cells / kCellsPerThread, cells / grid.band.w.size() / strip_levels);
  if (threads > 1) threads = std::min(threads, current_budget()->threads());
  if (threads < 2) strip_levels *= 2;
  // A low band has short numbers, or few of them.
  size_t forward_levels = grid.band.w.size();
  if (cells >= kLeastHeightForBothEnds * grid.band.w.size()) forward_levels = grid.band.levels() / 2;
  return {strip_levels, forward_levels, threads, kFirstCredit + kFirstCreditPerCell * double(cells),
          kPatience};
}

}  // namespace

std::optional<Natural> size_by_sweep(const Band& band, size_t least_height) {
  constexpr size_t kLeastCells = 256, kLowBand = 128;
  size_t cells = band.cells();
  if (cells < least_height * band.w.size() + kLeastCells) return std::nullopt;
  // In a low band, even the tables of an attempt that fails would cost a tenth of the automaton's time.
  if (cells < kLowBand * band.w.size() && matches_often(band.w, band.u)) return std::nullopt;
  return unless_given_up([&] {
    SweepGrid grid(band);
    return Sweep(grid, plan_for(grid, cells)).size();
  });
}

std::optional<Natural> forced_sweep(Word w, Word u, size_t strip_levels, size_t forward_levels) {
  if (embedded_prefix(w, u) < u.size()) return Natural();
  if (u.empty()) return Natural(1);
  Band band(w, u);
  return unless_given_up([&] {
    return Sweep(SweepGrid(band), {strip_levels, forward_levels, w.size(), 1e5, 16}).size();
  });
}

}  // namespace scatfact
