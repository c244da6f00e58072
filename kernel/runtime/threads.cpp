#include "runtime/threads.hpp"

#include <chrono>
#include <system_error>
#include <utility>

namespace scatfact {
namespace {

// Waking a thread takes longer than most waits last, so it first looks again, then gives way, then sleeps.
constexpr size_t kLooks = 1 << 10, kTriesAwake = kLooks + (1 << 10);
constexpr std::chrono::microseconds kNap(100);

void idle(size_t tries) {
  if (tries >= kTriesAwake)
    std::this_thread::sleep_for(kNap);
  else if (tries >= kLooks)
    std::this_thread::yield();
}

}  // namespace

Crew::Crew(size_t most) {
  if (most < 2 || Membership::exists()) return;
  const Budget& budget = *current_budget();
  most = std::min(most, budget.threads());
  helpers_.reserve(most - 1);
  try {
    while (size() < most) helpers_.emplace_back(&Crew::help, this, std::cref(budget), size());
  } catch (const std::system_error&) {  // fewer threads do the same work
  } catch (const std::bad_alloc&) {
  }
}

Crew::~Crew() {
  {
    std::lock_guard lock(mutex_);
    dismissed_ = true;
  }
  called_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Crew::share(size_t parts, const Work& work) {
  if (helpers_.empty()) {
    for (size_t part = 0; part < parts; ++part) work(part, 0);
    return;
  }
  work_ = &work;
  unfinished_ = parts_ = parts;
  {
    std::lock_guard lock(mutex_);
    unclaimed_ = parts;
  }
  called_.notify_all();
  Membership membership(*current_budget(), failed_, true);
  take_parts(0);
  attempt([&] { wait_until([&] { return !unfinished_; }); });
  for (size_t tries = 0; unfinished_; ++tries) idle(tries);
  if (failed_.exchange(false)) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Crew::pause(size_t tries) {
  idle(tries);
  if (tries >= kTriesAwake) check_budget();
}

void Crew::help(const Budget& budget, size_t member) {
  Membership membership(budget, failed_, false);
  auto is_called = [&] { return unclaimed_ || dismissed_; };
  while (!dismissed_) {
    take_parts(member);
    for (size_t tries = 0; tries < kTriesAwake && !is_called(); ++tries) idle(tries);
    if (is_called()) continue;
    std::unique_lock lock(mutex_);
    called_.wait(lock, is_called);
  }
}

void Crew::take_parts(size_t member) {
  for (size_t left = unclaimed_; left;) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    if (!failed_) attempt([&] { (*work_)(parts_ - left, member); });
    --unfinished_;
    left = unclaimed_;
  }
}

}  // namespace scatfact
