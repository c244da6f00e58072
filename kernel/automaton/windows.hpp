// Rules whose states are sets of positions in a word, which mostly lie close together.
#pragma once

#include <array>

#include "automaton/driver.hpp"
#include "runtime/meter.hpp"

namespace scatfact {

// A narrow set is its least member above a 32-bit window. A wide set is interned, and stands here as that
// number above an empty window.
using State = u64;
constexpr State kNoState = ~State{0};

inline State state_of(u64 offset, u32 window) { return offset << 32 | window; }
inline u32 offset_of(State state) { return u32(state >> 32); }
inline u32 window_of(State state) { return u32(state); }

// Four states, or parts of them, in one vector register.
typedef u64 Lanes __attribute__((vector_size(4 * sizeof(u64))));

constexpr size_t kFewLetters = 4;  // so few that trying each is quicker than finding those that occur

// Where the arcs of some states go, each with the part of its source that reads its letter.
struct Parts {
  Arc* arcs;
  State* parts;
  size_t count;

  void add(u32 letter, State part) {
    arcs[count].label = letter << 1;
    parts[count++] = part;
  }
  // Without a branch: the next part overwrites one that is empty.
  void add_unless_empty(u32 letter, State part) {
    add(letter, part);
    count -= !window_of(part);
  }
  void end_state() { arcs[count - 1].flag_last(); }
};

// Expands a level in three passes, each nearly free of branches: split every state by letter, finish the
// parts, and intern them. `Steps` derives from this class and has:
//   begin_level(level)
//   with_splitter(level, use)  calls use(split), where split(state, parts) adds the parts of a narrow state
//   split_wide(level, key, add)  calls add(letter, target) for each letter that a wide state reads
//   finisher()  a function of the offsets and windows of four parts, which makes the windows their targets'
//   widen(part)  the target of a part whose finished window is not below kNarrow
template <class Steps>
class WindowRule : public Rule {
 public:
  u32 expand(size_t level, Buffer<Arc>& arcs) final {
    size_t first_arc = arcs.size();
    std::swap(wide_, next_wide_);
    if (next_wide_->size()) next_wide_->clear();
    steps().begin_level(level);
    parts_.clear();
    in_pieces(states_.size(), [&](size_t begin, size_t end) {
      while (begin < end) {
        if (window_of(states_[begin]))
          begin = split_narrow(level, begin, end, arcs);
        else
          run_hot([&]() SCATFACT_INLINE { begin = split_wide(level, begin, end, arcs); });
      }
    });
    size_t count = parts_.size();
    std::fill_n(parts_.extend(3), 3, 0);  // to fill the last lanes
    Slots::View table = slots_.reset(count);
    states_.resize(count + 1);
    u32 width = 0;
    in_pieces(count, [&](size_t begin, size_t end) {
      run_hot([&]() SCATFACT_INLINE { finish_parts(begin, end); });
      width = intern_parts(begin, end, table, width, &arcs[first_arc]);
    });
    states_.resize(width);
    return width;
  }

  // How many states of the level to be expanded are wide.
  size_t wide_states() const { return next_wide_->size(); }

 protected:
  explicit WindowRule(Buffer<u32> alphabet) : alphabet_(std::move(alphabet)) {}
  ~WindowRule() = default;
  bool has_few_letters() const { return alphabet_.size() <= kFewLetters; }
  void start_at(State state) { states_.push_back(state); }
  // Between expansions: the states of the level, and the key of one that is wide.
  Span<State> states() const { return states_; }
  Key key_of(State state) const { return (*next_wide_)[offset_of(state)]; }
  State wide_state(Key key) { return state_of(next_wide_->intern(key), 0); }

  // Calls use(split), where split tries part_of(state, rank) for every letter.
  template <class PartOf, class Use>
  void with_each_letter(PartOf part_of, Use use) const {
    alphabet_.size() <= 2 ? use(each_letter<2>(part_of)) : use(each_letter<kFewLetters>(part_of));
  }

  Buffer<u32> alphabet_;

 private:
  Steps& steps() { return static_cast<Steps&>(*this); }

  template <size_t kLetters, class PartOf>
  auto each_letter(PartOf part_of) const {
    std::array<u32, kLetters> letters{};
    std::copy(alphabet_.begin(), alphabet_.end(), letters.begin());
    return [=](State state, Parts& parts) SCATFACT_INLINE {
      for (size_t rank = 0; rank < kLetters; ++rank)
        parts.add_unless_empty(letters[rank], part_of(state, rank));
    };
  }

  // Splits some states, short of the first wide one, and returns the index of the next.
  size_t split_narrow(size_t level, size_t begin, size_t end, Buffer<Arc>& arcs) {
    end = std::min(end, begin + 256);
    size_t room = (end - begin) * std::min<size_t>(alphabet_.size(), 64) + 1;
    Parts parts{arcs.extend(room), parts_.extend(room), 0};
    steps().with_splitter(level, [&](auto split) { begin = split_each(begin, end, parts, split); });
    arcs.resize(arcs.size() - room + parts.count);
    parts_.resize(parts_.size() - room + parts.count);
    return begin;
  }

  template <class Split>
  SCATFACT_HOT size_t split_each(size_t begin, size_t end, Parts& result, const Split& original) {
    Parts parts = result;  // copies, which can stay in registers
    Split split = original;
    const State* states = states_.data();
    for (; begin < end && window_of(states[begin]); ++begin) {
      split(states[begin], parts);
      parts.end_state();
    }
    result = parts;
    return begin;
  }

  // Splits states, short of the first narrow one, and returns its index.
  SCATFACT_INLINE size_t split_wide(size_t level, size_t begin, size_t end, Buffer<Arc>& arcs) {
    for (; begin < end && !window_of(states_[begin]); ++begin) {
      Key key = (*wide_)[offset_of(states_[begin])];
      steps().split_wide(level, key, [&](u32 letter, State target) SCATFACT_INLINE {
        if (target == kNoState) return;
        arcs.push_back(Arc::to(0, letter));
        parts_.push_back(target);
        meter_.add(12 + 2 * key.size());
      });
      arcs.back().flag_last();
    }
    return begin;
  }

  // Turns parts into their targets.
  SCATFACT_INLINE void finish_parts(size_t begin, size_t end) {
    typedef double Reals __attribute__((vector_size(sizeof(Lanes))));
    constexpr u64 kBias = 1023, kTwoTo52 = (kBias + 52) << 52;
    auto finish = steps().finisher();
    for (State *at = &parts_[begin], *stop = &parts_[end]; at < stop; at += 4) {
      Lanes parts;
      std::memcpy(&parts, at, sizeof parts);
      Lanes windows = parts & kNone, is_wide = Lanes(windows == 0);
      // Vectors cannot count trailing zeros, but the lowest bit has them as its exponent.
      Lanes lowest = Lanes(Reals((windows & -windows) | kTwoTo52) - 0x1p52);
      Lanes skips = ((lowest >> 52) - kBias) & ~is_wide;
      finish(parts >> 32 & ~is_wide, windows);
      Lanes targets = ((parts >> 32) + skips) << 32 | windows >> skips;
      std::memcpy(at, &targets, sizeof targets);
      Lanes all = windows | Lanes{windows[2], windows[3], windows[0], windows[1]};
      if (__builtin_expect((all[0] | all[1]) < Steps::kNarrow, 1)) continue;
      for (size_t lane = 0; lane < 4; ++lane)
        if (windows[lane] >= Steps::kNarrow) at[lane] = steps().widen(parts[lane]);
    }
  }

  // Numbers the targets, given how many have been found so far, and returns how many there are then.
  SCATFACT_HOT u32 intern_parts(size_t begin, size_t end, Slots::View table, u32 count, Arc* arcs) {
    const State* parts = parts_.data();
    State* states = states_.data();
#pragma GCC unroll 2
    for (; begin < end; ++begin) {
      State state = states[count] = parts[begin];
      u32 target = table.find(state * kGoldenRatio, count, [&](u32 other) { return states[other] == state; });
      arcs[begin].target = target;
      count += target >= count;
    }
    return count;
  }

  Buffer<State> states_, parts_;
  Slots slots_;
  Meter meter_;
  Interner interners_[2], *wide_ = &interners_[0], *next_wide_ = &interners_[1];
};

}  // namespace scatfact
