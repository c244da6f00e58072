#include "complement/complement.hpp"

#include <optional>

#include "automaton/comparison.hpp"
#include "automaton/windows.hpp"
#include "complement/antichains.hpp"
#include "complement/period.hpp"
#include "complement/short_factor.hpp"
#include "complement/sweep.hpp"
#include "runtime/meter.hpp"

namespace scatfact {
namespace {

// The cells for each letter of w from which the sweep is quicker than making states, and than counting
// through states that are made anyway.
constexpr size_t kSweptHeight = 4, kSweptHeightInBuild = 48;

// After k kept letters, a state is the set of i such that w[:k+i] is a shuffle of u[:i] and those letters.
// The key of a wide set is the index of its first machine word, and then its words.
class MemberRule final : public WindowRule<MemberRule> {
 public:
  static constexpr u64 kNarrow = u64{1} << 32;

  explicit MemberRule(const Band& band)
      : WindowRule(alphabet_of(band.w)),
        band_(band),
        w_(band.w, alphabet_),
        u_(band.u, alphabet_),
        row_(band.u.size() / 64 + 3),
        masks_(row_ * (has_few_letters() ? 1 + kFewLetters : 2 + w_.count()), 0),
        key_(row_ + 1) {
    find_matches(0);
    start_at(widen(state_of(0, 1)));
  }

  void begin_level(size_t level) {
    find_matches(level + 1);
    find_letters(level);
    if (!sought_period_ && wide_work_ > 4 * row_ * band_.levels())
      prune_by(common_period(band_, w_, u_), level);
    if (pruner_) pruner_->move_to(level + 1);
  }

  void prune_by(size_t period, size_t level) {
    sought_period_ = true;
    if (period) pruner_.emplace(band_, w_, u_, period, level + 1);
  }

  Word alphabet() const { return alphabet_; }
  size_t wide_work() const { return wide_work_; }

  void hand_over(AntichainRule& heir) const {
    auto add = [&](size_t offset, u64 bits) {
      for (; bits; bits &= bits - 1) heir.add_member(offset + lowest_bit(bits));
    };
    for (State state : states()) {
      heir.add_state();
      add(offset_of(state), window_of(state));
      Key key = window_of(state) ? Key() : key_of(state);
      for (size_t j = 1; j < key.size(); ++j) add(64 * (key[0] + j - 1), key[j]);
      spend(64 * key.size());
    }
  }

  // Splits by the letters in the window alone, finding the least plane by plane.
  auto least_letter_first(size_t level) {
    return [alive = live(), planes = plane(0), row = row_, bits = w_.count(), letters = &band_.w[level]](
               State state, Parts& parts) SCATFACT_INLINE {
      u32 offset = offset_of(state), window = u32(state & few_bits_at(alive, offset));
      while (window & (window - 1)) {
        u32 part = window;
        for (int bit = bits; bit--;) {
          u32 lower = part & ~u32(few_bits_at(planes + bit * row, offset));
          part = lower ? lower : part;
        }
        if (part == window) break;
        window ^= part;
        parts.add(letters[offset + lowest_bit(part)], state_of(offset, part));
      }
      parts.add(letters[offset + lowest_bit(window)], state_of(offset, window));
    };
  }

  template <class Use>
  void with_splitter(size_t level, Use use) {
    if (!has_few_letters()) return use(least_letter_first(level));
    auto part_of = [masks = keeps(0), row = row_](State state, size_t rank) SCATFACT_INLINE {
      return state & (few_bits_at(masks + rank * row, offset_of(state)) | state_of(kNone, 0));
    };
    with_each_letter(part_of, use);
  }

  template <class Add>
  SCATFACT_INLINE void split_wide(size_t, Key key, Add add) {
    size_t first = key[0], words = key.size() - 1;
    if (has_few_letters()) {
      for (u32 rank = 0; rank < alphabet_.size(); ++rank)
        add(alphabet_[rank], close(first, words, &key[1], keeps(rank) + first));
      return;
    }
    rest_.resize(words);
    for (size_t j = 0; j < words; ++j) rest_[j] = key[j + 1] & live()[first + j];
    for (u32 rank; (rank = take_least_letter(first)) != kNone;)
      add(alphabet_[rank], close(first, words, part_.data(), part_.data()));
  }

  auto finisher() {
    return [matching = matches()](const Lanes& offsets, Lanes& windows) SCATFACT_INLINE {
      Lanes bytes = offsets / 8, runs = {};
      for (size_t lane = 0; lane < 4; ++lane) runs[lane] = bits_from_byte(matching, bytes[lane]);
      runs >>= offsets % 8;
      windows |= ((windows & runs) + runs) ^ runs;  // as closure() does
    };
  }

  State widen(State part) {
    u64 window = window_of(part), shift = offset_of(part) % 64;
    u64 members[] = {window << shift, window >> 1 >> (63 - shift)};
    return close(offset_of(part) / 64, 2, members, members);
  }

 private:
  // Rows of one bit for each i, valid within the band. `matches` tells whether w[k+i] == u[i] on the level
  // being reached, and `live` whether the rest of u embeds there. With few letters, `keeps(rank)` tells
  // whether i is live and w[k+i] has that rank; with more, `plane(b)` is bit b of that rank.
  u64* matches() { return masks_.data(); }
  u64* keeps(size_t rank) { return &masks_[row_ * (1 + rank)]; }
  u64* live() { return &masks_[row_]; }
  u64* plane(size_t bit) { return &masks_[row_ * (2 + bit)]; }

  void find_matches(size_t level) {
    size_t highest = band_.highest(level), first = band_.lowest(level) / 64;
    for (size_t j = first; j <= highest / 64; ++j) matches()[j] = w_.equal(level + 64 * j, u_, 64 * j);
    matches()[highest / 64] &= (u64{1} << highest % 64) - 1;
    if (highest / 64 > first) spend(highest / 64 - first);
  }

  void find_letters(size_t level) {
    size_t lowest = band_.lowest(level + 1);
    for (size_t j = band_.lowest(level) / 64; j <= band_.highest(level) / 64; ++j) {
      u64 alive = ~bits_below(lowest, j);
      if (has_few_letters()) {
        for (u32 rank = 0; rank < alphabet_.size(); ++rank)
          keeps(rank)[j] = alive & w_.has_rank(level + 64 * j, rank);
      } else {
        live()[j] = alive;
        for (int bit = 0; bit < w_.count(); ++bit) plane(bit)[j] = bits_at(w_[bit], level + 64 * j);
      }
    }
  }

  // Moves the members with the least letter from `rest_` to `part_`, and returns its rank or kNone.
  u32 take_least_letter(size_t first) {
    part_.clear();
    part_.append(rest_);
    u32 rank = 0;
    for (int bit = w_.count(); bit--;) {
      const u64* ones = plane(bit) + first;
      u64 lower = 0;
      for (size_t j = 0; j < part_.size(); ++j) lower |= part_[j] & ~ones[j];
      for (size_t j = 0; lower && j < part_.size(); ++j) part_[j] &= ~ones[j];
      rank = 2 * rank + !lower;
    }
    u64 any = 0;
    for (size_t j = 0; j < part_.size(); ++j) {
      any |= part_[j];
      rest_[j] ^= part_[j];
    }
    return any ? rank : kNone;
  }

  // The closure of the members within the mask, which both start at machine word `first`.
  SCATFACT_INLINE State close(size_t first, size_t words, const u64* members, const u64* mask) {
    const u64* matching = matches() + first;
    u64 *bits = &key_[1], carry = 0;
    size_t end = 0;
    for (; end < words || carry; ++end) {
      bits[end] = closure((end < words ? members[end] & mask[end] : 0) | carry, matching[end]);
      carry = (bits[end] & matching[end]) >> 63;
    }
    wide_work_ += end;
    if (pruner_) pruner_->prune(bits, first, end);
    while (end && !bits[end - 1]) --end;
    if (!end) return kNoState;
    for (; !*bits; ++bits, ++first) --end;
    int skip = lowest_bit(bits[0]);
    if (64 * (end - 1) + highest_bit(bits[end - 1]) - skip < 32) {
      bits[end] = 0;
      return state_of(64 * first + skip, u32(bits_at(bits, skip)));
    }
    bits[-1] = first;
    return wide_state(Key(bits - 1, end + 1));
  }

  const Band& band_;
  Planes w_, u_;
  size_t row_;
  Buffer<u64> masks_, key_, rest_, part_;
  size_t wide_work_ = 0;  // machine words of wide sets so far
  bool sought_period_ = false;
  std::optional<PeriodPruner> pruner_;
};

// Starts with plain sets of members, and goes over to antichains once their tables are sure to be worth it.
class ComplementRule final : public Rule {
 public:
  explicit ComplementRule(const Band& band) : band_(band), members_(band) {
    expected_arcs = band.cells() * 7 / 4;
  }

  std::optional<Natural> size() const override {
    return antichains_ ? std::nullopt : size_by_sweep(band_, kSweptHeightInBuild);
  }

  void force(size_t period, size_t antichain_level) {
    if (band_.levels()) members_->prune_by(period, 0);
    forced_level_ = antichain_level;
  }

  u32 expand(size_t level, Buffer<Arc>& arcs) override {
    if (members_ && antichains_pay(level, arcs.size())) {
      members_->hand_over(antichains_.emplace(band_, members_->alphabet(), level));
      members_.reset();
    }
    return members_ ? members_->expand(level, arcs) : antichains_->expand(level, arcs);
  }

 private:
  bool antichains_pay(size_t level, size_t arcs) {
    if (forced_level_) return level == *forced_level_;
    size_t wide = members_->wide_states(), cells = band_.highest(level) - band_.lowest(level) + 1;
    if (wide < 2 * cells || members_->alphabet().size() > 64) return false;
    AntichainRule::Cost cost = AntichainRule::cost(band_, level);
    return cost.words < 16 * members_->wide_work() && cost.bytes < (2 << 20) + arcs * 4 + wide * 64;
  }

  const Band& band_;
  std::optional<MemberRule> members_;
  std::optional<AntichainRule> antichains_;
  std::optional<size_t> forced_level_;
};

// Gives up as soon as a rule falls behind the pace that would finish within so many steps. One that explodes
// thus wastes only a small part of them.
class RationedRule final : public Rule {
 public:
  RationedRule(Rule& rule, size_t levels, double steps)
      : rule_(rule), levels_(double(levels)), steps_(steps) {}

  u32 expand(size_t level, Buffer<Arc>& arcs) override {
    constexpr double kHeadStart = 1.0 / 64;
    if (double(steps_spent() - start_) > steps_ * (kHeadStart + double(level) / levels_))
      throw LimitReached{"steps", steps_};
    return rule_.expand(level, arcs);
  }

 private:
  Rule& rule_;
  const double levels_, steps_;
  const u64 start_ = steps_spent();
};

// Returns use(rule), for the rule that suits the words.
template <class Use>
auto with_rule(const Band& band, Use use) {
  if (ShortFactorRule::suits(band)) {
    ShortFactorRule rule(band);
    return use(rule);
  }
  ComplementRule rule(band);
  return use(rule);
}

}  // namespace

Automaton complement(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  return with_rule(band, [&](Rule& rule) { return build(rule, band.levels()); });
}

Automaton pruned_complement(Word w, Word u, size_t period, size_t antichain_level) {
  if (embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  ComplementRule rule(band);
  rule.force(period, antichain_level);
  return build(rule, w.size() - u.size());
}

Natural complement_size(Word w, Word u) { return complement_size_within(w, u, HUGE_VAL); }

Natural complement_size_within(Word w, Word u, double steps) {
  if (embedded_prefix(w, u) < u.size()) return {};
  Band band(w, u);
  if (std::optional<Natural> size = size_by_sweep(band, kSweptHeight)) return std::move(*size);
  return with_rule(band, [&](Rule& rule) {
    RationedRule rationed(rule, band.levels(), steps);
    return count_words(rationed, band.levels());
  });
}

bool complement_equals(Word w, Word u, const Automaton& set) {
  if (w.size() != u.size() + set.length || embedded_prefix(w, u) < u.size()) return false;
  Band band(w, u);
  return with_rule(band, [&](Rule& rule) { return rule_gives(rule, set); });
}

// Every cell of the band lies on an embedding, so there is one complement exactly when, level by level, all
// steps within the band keep the same letter.
bool has_unique_complement(Word w, Word u) {
  if (embedded_prefix(w, u) < u.size()) return false;
  Band band(w, u);
  size_t run_end = 0;
  for (size_t k = 0; k < band.levels(); ++k) {
    size_t first = k + band.lowest(k + 1);
    for (run_end = std::max(run_end, first + 1); run_end < w.size() && w[run_end] == w[run_end - 1];)
      ++run_end;
    if (k + band.highest(k) >= run_end) return false;
  }
  return true;
}

}  // namespace scatfact
