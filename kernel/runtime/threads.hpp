// The one way to use several cores. Threads live no longer than the call that starts them, so a fork finds
// none.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "runtime/buffer.hpp"

namespace scatfact {

constexpr size_t kCacheLine = 64;  // what different threads write is kept so far apart

// The calling thread and some helpers, which all spend its budget. Making one takes a few hundred
// microseconds, so make it only for work of milliseconds.
class Crew {
 public:
  using Work = std::function<void(size_t part, size_t member)>;

  // Has at most this many members, and no more than the budget and the system allow. Within the work of
  // another crew, it has one.
  explicit Crew(size_t most);
  ~Crew();
  Crew(const Crew&) = delete;
  size_t size() const { return helpers_.size() + 1; }

  // Calls work(part, member) for each part below `parts`, and returns when all have ended. A member does one
  // part at a time; member 0 is the caller, and may well do all. Parts start in order. The first error stops
  // the others at their next spend(), and is thrown here.
  void share(size_t parts, const Work& work);

  // Where products wait between make() and use(). They are written over, so that their memory is reused.
  template <class Product>
  struct alignas(kCacheLine) Place {
    Product product;
    std::atomic<size_t> made{0};  // one more than its part
  };
  template <class Product>
  using Shelf = Vector<Place<Product>>;

  // Calls make(part, product) on any member, and then use(part, product) on the caller, in the order of the
  // parts.
  template <class Product, class Make, class Use>
  void make_in_order(size_t parts, Shelf<Product>& shelf, Make make, Use use) {
    size_t places = size() > 1 ? kPlacesPerMember * size() : 1;
    if (shelf.size() < places) shelf = Shelf<Product>(places);
    for (size_t place = 0; place < places; ++place) shelf[place].made.store(0, std::memory_order_relaxed);
    for (size_t first = 0, used = 0; first < parts; first += places) {
      auto use_what_is_made = [&] {
        for (; used < parts && shelf[used % places].made == used + 1; ++used)
          use(used, shelf[used % places].product);
      };
      share(std::min(places, parts - first), [&](size_t place, size_t member) {
        make(first + place, shelf[place].product);
        shelf[place].made.store(first + place + 1, std::memory_order_release);
        if (!member) use_what_is_made();
      });
      use_what_is_made();
    }
  }

  // Within a part: waits for what an earlier part is sure to do.
  template <class Condition>
  static void wait_until(Condition holds) {
    for (size_t tries = 0; !holds(); ++tries) pause(tries);
  }

 private:
  static constexpr size_t kPlacesPerMember = 32;

  static void pause(size_t tries);
  void help(const Budget& budget, size_t member);
  void take_parts(size_t member);

  template <class Step>
  void attempt(Step step) {
    try {
      step();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  const Work* work_ = nullptr;
  size_t parts_ = 0;
  std::atomic<size_t> unclaimed_{0}, unfinished_{0};
  std::atomic<bool> failed_{false}, dismissed_{false};
  std::exception_ptr error_;
  std::mutex mutex_;
  std::condition_variable called_;
  std::vector<std::thread> helpers_;
};

}  // namespace scatfact
