#include "runtime/budget.hpp"

#include <chrono>

#include "runtime/meter.hpp"

namespace scatfact {
namespace {

constexpr size_t kFreeOfLookup = 8 << 20;
constexpr size_t kStepsPerCheck = 1 << 16;
constexpr double kSecondsPerInterruptCheck = 0.05;

struct ThreadState {
  const Budget* budget = nullptr;
  size_t steps = 0;  // since the last check
  u64 earlier_steps = 0;
  double interrupt_checked = 0;
  Growth growth;
  const std::atomic<bool>* crew_failed = nullptr;
  bool is_helper = false;  // Ctrl-C is left to the caller
};
thread_local ThreadState thread;

struct CrewFailed {};  // never seen outside a crew, which throws the error that came first

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

bool Account::has_room(size_t bytes) {
  size_t used = used_;  // threads that charge at once can take it a little past the limit
  auto fits = [&](size_t limit) { return used <= limit && bytes <= limit - used; };
  if (!limit_ && fits(kFreeOfLookup)) return true;
  if (!limit_) limit_ = std::max(host::default_memory(), kFreeOfLookup);
  return fits(limit_);
}

void Account::charge(size_t bytes) {
  if (!has_room(bytes)) throw LimitReached{"memory", double(limit_)};
  used_ += bytes;
}

Budget::Budget(size_t memory, double seconds, size_t threads)
    : account(std::make_shared<Account>(memory)), seconds_(seconds), started_(now()), threads_(threads) {}

void Budget::check() const {
  if (now() - started_ > seconds_) throw LimitReached{"time", seconds_};
}

Spending::Spending(const Budget& budget) : outer_(thread.budget) {
  budget.check();
  thread.budget = &budget;
}

Spending::~Spending() {
  thread.budget = outer_;
  if (!outer_) progress.set(0, 0);
}

Membership::Membership(const Budget& budget, const std::atomic<bool>& failed, bool is_caller) {
  thread.crew_failed = &failed;
  thread.budget = &budget;
  thread.is_helper = !is_caller;
}

Membership::~Membership() { thread.crew_failed = nullptr; }

bool Membership::exists() { return thread.crew_failed; }

const Budget* current_budget() { return thread.budget; }

void spend(size_t steps) {
  if ((thread.steps += steps + 1) >= kStepsPerCheck) check_budget();
}

u64 steps_spent() { return thread.earlier_steps + thread.steps; }

void check_budget() {
  ThreadState& state = thread;
  state.earlier_steps += std::exchange(state.steps, 0);
  if (state.crew_failed && *state.crew_failed) throw CrewFailed{};
  state.budget->check();
  if (state.is_helper || now() - state.interrupt_checked < kSecondsPerInterruptCheck) return;
  host::throw_if_interrupted();
  state.interrupt_checked = now();
  if (state.growth.level)
    host::watch_growth(state.growth, state.budget->account->limit(), state.budget->started());
}

void report_growth(Growth growth) { thread.growth = growth; }

}  // namespace scatfact
