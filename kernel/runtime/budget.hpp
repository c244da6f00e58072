// The one way to bound long work: memory is charged as it is allocated, and loops report their steps.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>

namespace scatfact {

using std::size_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;

// `resource` is "time", "memory", "system", or the plural noun of what has a fixed limit.
struct LimitReached {
  const char* resource;
  double limit;
};

// The level that the driver is expanding, the number of levels, and the states of that level. All are 0
// outside the driver.
struct Growth {
  size_t level = 0, levels = 0, width = 0;
};

// What the kernel asks of the interpreter.
namespace host {
size_t default_memory();
size_t default_threads();
void throw_if_interrupted();
// Lets it warn of an explosion, or throw. The start of its budget's clock tells one call from another.
void watch_growth(Growth growth, size_t memory, double started);
}  // namespace host

class Account {
 public:
  explicit Account(size_t limit) : limit_(limit) {}
  void charge(size_t bytes);
  void refund(size_t bytes) { used_ -= std::min<size_t>(bytes, used_); }
  bool has_room(size_t bytes);
  size_t limit() const { return limit_; }
  size_t used() const { return used_; }

 private:
  std::atomic<size_t> limit_;  // 0 until the default is needed: looking it up takes longer than a small call
  std::atomic<size_t> used_{0};
};

class Budget {
 public:
  // No memory or no threads stands for the default.
  Budget(size_t memory, double seconds, size_t threads = 0);
  void check() const;
  size_t threads() const { return threads_ ? threads_ : host::default_threads(); }
  double started() const { return started_; }
  void backdate(double seconds) { started_ -= seconds; }

  const std::shared_ptr<Account> account;

 private:
  double seconds_, started_;
  size_t threads_;
};

// While it lives, this thread's work is charged to the budget.
class Spending {
 public:
  explicit Spending(const Budget& budget);
  ~Spending();
  Spending(const Spending&) = delete;

 private:
  const Budget* outer_;
};

// While it lives, this thread works in a crew (see threads.hpp), and spend() throws once that has failed.
class Membership {
 public:
  Membership(const Budget& budget, const std::atomic<bool>& failed, bool is_caller);
  ~Membership();
  Membership(const Membership&) = delete;
  static bool exists();
};

const Budget* current_budget();

// Throws at the time limit and on Ctrl-C.
void check_budget();

// Reports steps of a few nanoseconds each, and checks the budget now and then.
void spend(size_t steps);

// Calls work(begin, end) on pieces of [0, count), so that a tight loop can be stopped between them.
template <class Work>
void in_pieces(size_t count, Work work) {
  constexpr size_t kPiece = 1 << 14;
  for (size_t begin = 0; begin < count; begin += kPiece) {
    size_t end = std::min(count, begin + kPiece);
    work(begin, end);
    spend(end - begin);
  }
}

// For a progress bar on another thread. It reads (0, 0) between calls.
struct Progress {
  std::atomic<size_t> done{0}, total{0};
  void set(size_t now, size_t of) {
    done.store(now, std::memory_order_relaxed);
    total.store(of, std::memory_order_relaxed);
  }
};
inline Progress progress;

// Tells how far this thread's automaton has come. check_budget() passes it on.
void report_growth(Growth growth);

}  // namespace scatfact
