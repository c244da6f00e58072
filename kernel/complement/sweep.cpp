// The size of the start is at all times the sum of ways[i] times the size of the cell that i has reached, and
// of the corrections that are still due. Cells pass their ways on to the end of their run, and so never to a
// lower level. Hence the levels can be swept in strips: each is a window that slides along the row and stays
// in the cache, and the next may follow close behind on another thread.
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
  size_t round_cells;  // the corrections of so many cells are found, and then swept
  size_t threads;
  double credit, patience;  // see OverlapFinder::find
};

// What a correction adds to its cell, once the sweep has passed its source.
struct Booking {
  GridCell to;
  LazySum amount;
  Booking* next;  // of those due at one position
};

struct Strip {
  Buffer<Correction> corrections;
  Vector<Booking> bookings;  // one for each correction
  Buffer<Booking*> due;
  alignas(kCacheLine) std::atomic<u32> passed{
      0};  // this strip and all before it are done with the positions below
};

// What one thread works with.
struct alignas(kCacheLine) Desk {
  explicit Desk(const SweepGrid& grid) : finder(grid) {}
  OverlapFinder finder;
  Buffer<u32> scratch;
  Buffer<Booking*> due_at;
  Vector<LazySum> spare;
};

class Sweep {
 public:
  Sweep(const SweepGrid& grid, const Plan& plan)
      : grid_(grid), band_(grid.band), plan_(plan), credit_(std::int64_t(plan.credit)), crew_(plan.threads) {
    for (size_t member = 0; member < crew_.size(); ++member) desks_.emplace_back(grid);
  }

  Natural size() {
    ways_.resize(band_.u.size() + 1);
    ways_[0] = LazySum::one();
    for (; first_level_ <= band_.levels(); first_level_ += strips_.size() * plan_.strip_levels) {
      strips_ = Vector<Strip>(strips_of_round());
      crew_.share(strips_.size(), [&](size_t strip, size_t member) { search(strip, desks_[member]); });
      for_each_booking([&](Booking& booking, size_t strip) {
        if (strip < strips_.size()) strips_[strip].due.push_back(&booking);
      });
      crew_.share(strips_.size(), [&](size_t strip, size_t member) {
        run_hot([&]() SCATFACT_INLINE { sweep(strip, desks_[member]); });
      });
      Vector<Booking> later;
      for_each_booking([&](Booking& booking, size_t strip) {
        if (strip >= strips_.size()) later.push_back(std::move(booking));
      });
      left_over_ = std::move(later);
    }
    return ways_.back().value();
  }

 private:
  u32 level_of(size_t strip) const {
    return u32(std::min(first_level_ + strip * plan_.strip_levels, band_.levels() + 1));
  }

  size_t strips_of_round() const {
    size_t strips = 0;
    for (size_t cells = 0, level; (level = level_of(strips)) <= band_.levels() &&
                                  (cells < plan_.round_cells || strips < 4 * (crew_.size() - 1));
         ++strips)
      cells += plan_.strip_levels * (band_.highest(level) - band_.lowest(level) + 1);
    return strips;
  }

  // Calls visit(booking, the strip in which it is due).
  template <class Visit>
  void for_each_booking(Visit visit) {
    auto visit_all = [&](Vector<Booking>& bookings) {
      for (Booking& booking : bookings)
        visit(booking, u32(booking.to.level() - first_level_) / u32(plan_.strip_levels));
      spend(bookings.size());
    };
    visit_all(left_over_);
    for (Strip& strip : strips_) visit_all(strip.bookings);
  }

  void search(size_t index, Desk& desk) {
    Strip& strip = strips_[index];
    std::int64_t credit = credit_;
    double left = desk.finder.find(level_of(index), level_of(index + 1), double(credit), plan_.patience,
                                   strip.corrections);
    credit_ += std::int64_t(left) - credit;
    strip.bookings.reserve(strip.corrections.size());
    for (const Correction& correction : strip.corrections)
      strip.bookings.push_back({correction.to, {}, nullptr});
  }

  // Returns how far the strips before this one are, once that is at least `position`.
  u32 wait_for(size_t index, u32 position) const {
    u32 passed = kEnd;
    if (index)
      Crew::wait_until(
          [&] { return (passed = strips_[index - 1].passed.load(std::memory_order_acquire)) >= position; });
    return passed;
  }

  SCATFACT_INLINE void sweep(size_t index, Desk& desk) {
    constexpr u32 kPositionsPerReport = 32;
    Strip& strip = strips_[index];
    const u32 begin = level_of(index), end = level_of(index + 1), first = begin + band_.lowest(begin);
    desk.due_at.assign(end + band_.highest(end - 1) - first, nullptr);
    for (Booking* booking : strip.due)
      booking->next = std::exchange(desk.due_at[booking->to.p - first], booking);

    LazySum* ways = ways_.data();
    auto settle = [&](u32 p) SCATFACT_INLINE {
      bool carried = false;
      for (Booking* booking = desk.due_at[p - first]; booking; booking = booking->next) {
        carried |= ways[booking->to.i].add(booking->amount);
        desk.spare.push_back(std::move(booking->amount));
      }
      return carried;
    };
    size_t booked = 0;
    u32 allowed = 0, reported = first;
    grid_.for_each_run(begin, end, grid_.by_letter(), desk.scratch, [&](const Run& run) SCATFACT_INLINE {
      if (allowed < run.end) allowed = wait_for(index, run.end);
      bool carried = settle(run.begin);
      for (; booked < strip.corrections.size() && strip.corrections[booked].from.p == run.begin; ++booked) {
        LazySum& amount = strip.bookings[booked].amount;
        if (!desk.spare.empty()) amount = std::move(desk.spare.back()), desk.spare.pop_back();
        amount.assign_product(ways[strip.corrections[booked].from.i], strip.corrections[booked].times);
      }
      carried |= pass_on(run);
      // All at once, or their neighbours would soon fill them again.
      if (carried)
        for (std::int32_t i = run.lowest; i <= run.highest + 1; ++i) ways[i].carry();
      if (run.end - reported < kPositionsPerReport) return;
      spend(size_t{run.end - std::exchange(reported, run.end)} * (end - begin) *
            (1 + ways[run.highest].blocks()) / 16);
      strip.passed.store(run.end, std::memory_order_release);
    });
    wait_for(index, kEnd);
    if (band_.w.size() - first < desk.due_at.size()) settle(u32(band_.w.size()));
    if (end <= band_.levels())
      for (u32 i = band_.lowest(begin); i < band_.lowest(end); ++i) ways[i] = {};
    progress.set(end - 1, band_.levels());
    strip.passed.store(kEnd, std::memory_order_release);
  }

  // Downwards, so that each cell is read before it is added to. Returns whether any had to carry.
  SCATFACT_INLINE bool pass_on(const Run run) {
    LazySum* ways = ways_.data();
    bool carried = false;
    u32 length = run.end - run.begin;
    if (length == 1) {
      for (const std::int32_t* i = run.place; *i >= run.lowest; --i) carried |= ways[*i + 1].add(ways[*i]);
      return carried;
    }
    for (const std::int32_t* i = run.place; *i >= run.lowest; --i)
      for (u32 deleted = std::min(length, grid_.run_in_u(*i)); deleted; --deleted)
        carried |= ways[*i + deleted].add(ways[*i]);
    return carried;
  }

  const SweepGrid& grid_;
  const Band& band_;
  const Plan plan_;
  std::atomic<std::int64_t> credit_;
  Vector<LazySum> ways_;
  size_t first_level_ = 0;  // of this round
  Vector<Strip> strips_;
  Vector<Booking> left_over_;  // from earlier rounds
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
  constexpr size_t kCellsPerThread = 1 << 20, kRoundCells = 1 << 24;
  size_t strip_levels = size_t(std::min(kAdditionsPerRun / grid.by_letter().density(), kMostStripLevels));
  // Strips can only be swept at once if they lie side by side in the band.
  size_t threads = std::min(cells / kCellsPerThread, cells / grid.band.w.size() / strip_levels);
  if (threads > 1) threads = std::min(threads, current_budget()->threads());
  if (threads < 2) strip_levels *= 2;
  return {strip_levels, kRoundCells, threads, kFirstCredit + kFirstCreditPerCell * double(cells), kPatience};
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

std::optional<Natural> forced_sweep(Word w, Word u, size_t strip_levels, size_t round_cells) {
  if (embedded_prefix(w, u) < u.size()) return Natural();
  if (u.empty()) return Natural(1);
  Band band(w, u);
  return unless_given_up([&] {
    return Sweep(SweepGrid(band), {strip_levels, round_cells, w.size(), 1e5, 16}).size();
  });
}

}  // namespace scatfact
