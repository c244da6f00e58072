#include "runtime/budget.hpp"

#include <chrono>

namespace scatfact {
namespace {

constexpr size_t kFreeOfLookup = 8 << 20;
constexpr size_t kStepsPerCheck = 1 << 16;
constexpr double kSecondsPerInterruptCheck = 0.05;

struct ThreadState {
  const Budget* budget = nullptr;
  size_t steps = 0;
  double interrupt_checked = 0;
};
thread_local ThreadState thread;

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

bool Account::has_room(size_t bytes) {
  if (!limit_ && bytes <= kFreeOfLookup - used_) return true;
  if (!limit_) limit_ = std::max(host::default_memory(), kFreeOfLookup);
  return bytes <= limit_ - used_;
}

void Account::charge(size_t bytes) {
  if (!has_room(bytes)) throw LimitReached{"memory", double(limit_)};
  used_ += bytes;
}

Budget::Budget(size_t memory, double seconds)
    : account(std::make_shared<Account>(memory)), seconds_(seconds), started_(now()) {}

void Budget::check() const {
  if (now() - started_ > seconds_) throw LimitReached{"time", seconds_};
}

Budget Budget::within(double seconds) const {
  Budget part = *this;
  part.seconds_ = std::min(seconds_, now() - started_ + seconds);
  return part;
}

Spending::Spending(const Budget& budget) : outer_(thread.budget) {
  budget.check();
  thread.budget = &budget;
}

Spending::~Spending() {
  thread.budget = outer_;
  if (!outer_) progress.set(0, 0);
}

const Budget* current_budget() { return thread.budget; }

void spend(size_t steps) {
  ThreadState& state = thread;
  if ((state.steps += steps + 1) < kStepsPerCheck) return;
  state.steps = 0;
  state.budget->check();
  if (now() - state.interrupt_checked < kSecondsPerInterruptCheck) return;
  host::throw_if_interrupted();
  state.interrupt_checked = now();
}

}  // namespace scatfact
