#include "counting/embeddings.hpp"

#include "complement/band.hpp"
#include "runtime/bits.hpp"
#include "runtime/rough.hpp"

namespace scatfact {
namespace {

// Three arithmetics for the same loops: upper bounds, numbers of a few machine words, and a block of
// remainders.

struct Roughly {
  using Number = Rough;
  Number one = kRoughOne;
  void add(Number& sum, Number term) const { sum = rough_sum(sum, term); }
};

template <size_t kWidth>
struct InWords {
  using Number = std::array<u64, kWidth>;
  using Products = Number;
  Number one{1}, plain_one{1};
  void add(Number& sum, Number term) const { add_multiple(sum.data(), term.data(), 1, kWidth); }
  void subtract(Number& sum, Number term) const {
    for (u64& word : sum) word = ~word;
    add(sum, term);
    for (u64& word : sum) word = ~word;
  }
  void add_product(Products& sum, Number a, Number b) const {
    for (size_t j = 0; j < kWidth; ++j) add_multiple(&sum[j], a.data(), b[j], kWidth - j);
  }
  Number reduce(Products& sum) const { return sum; }
};

struct InRemainders {
  using Number = Moduli::Block;
  using Products = std::array<u64, Moduli::kLanes>;
  typedef u32 Lanes __attribute__((vector_size(sizeof(Number)), aligned(4), may_alias));
  Number moduli, one, plain_one{1, 1, 1, 1, 1, 1, 1, 1};

  static Lanes& lanes(Number& number) { return *reinterpret_cast<Lanes*>(number.data()); }
  static const Lanes& lanes(const Number& number) { return *reinterpret_cast<const Lanes*>(number.data()); }
  // Of the two candidates, the wrong one is too large or has wrapped round.
  SCATFACT_INLINE void add(Number& sum, const Number& term) const {
    Lanes plain = lanes(sum) + lanes(term), other = plain - lanes(moduli);
    lanes(sum) = plain < other ? plain : other;
  }
  SCATFACT_INLINE void subtract(Number& sum, const Number& term) const {
    Lanes plain = lanes(sum) - lanes(term), other = plain + lanes(moduli);
    lanes(sum) = plain < other ? plain : other;
  }
  SCATFACT_INLINE void add_product(Products& sum, const Number& a, const Number& b) const {
#pragma GCC unroll 1
    for (size_t lane = 0; lane < Moduli::kLanes; ++lane) sum[lane] += u64{a[lane]} * b[lane];
  }
  SCATFACT_INLINE Number reduce(Products& sum) const {
    Number number;
    for (size_t lane = 0; lane < Moduli::kLanes; ++lane) number[lane] = u32(sum[lane] %= moduli[lane]);
    return number;
  }
};

// So many products of remainders fit a machine word.
constexpr u32 kProducts = (1 << (64 - 2 * Moduli::kBits)) - 1;

}  // namespace

Pieces::Pieces(Word w, Word u) : w_(w), u_(u) {
  if (w.size() >= ~u32{0}) throw LimitReached{"letters", double(~u32{0} - 1)};
  leftmost_.resize(u.size());
  rightmost_.resize(u.size());
  for (size_t p = 0, i = 0; i < u.size(); ++p) {
    leftmost_[i] = u32(p);
    i += w[p] == u[i];
  }
  for (size_t p = w.size(), i = u.size(); i;) {
    rightmost_[i - 1] = u32(--p);
    i -= w[p] == u[i - 1];
  }
}

// Goes to the next piece in which not every letter is used, or takes all the rest as one.
bool Pieces::next_piece(bool whole) {
  size_t p = end_, i = end_letter_;
  while (i < u_.size() && rightmost_[i] == p) ++p, ++i;
  if (p == w_.size()) return false;
  begin_ = p, first_letter_ = i;
  if (whole) i = u_.size();
  while (i + 1 < u_.size() && rightmost_[i] >= leftmost_[i + 1]) ++i;
  end_letter_ = std::min(i + 1, u_.size());
  end_ = i < u_.size() ? rightmost_[i] + 1 : w_.size();
  find_users();
  bits_ = end_ - begin_;
  if (bits_ > 64) bits_ = rough_bits(count(Roughly(), nullptr));
  width_ = (bits_ + 63) / 64;
  return true;
}

void Pieces::find_users() {
  size_t letters = end_letter_ - first_letter_;
  by_letter_.resize(letters);
  for (size_t i = 0; i < letters; ++i) by_letter_[i] = u64{u_[first_letter_ + i]} << 32 | i;
  sort_with_budget(by_letter_.begin(), by_letter_.end());
  users_.resize(end_ - begin_);
  for (size_t p = begin_, low = 0, high = 0; p < end_; ++p) {
    while (low < letters && rightmost_[first_letter_ + low] < p) ++low;
    while (high < letters && leftmost_[first_letter_ + high] <= p) ++high;
    u64 *all = by_letter_.begin(), letter = u64{w_[p]} << 32;
    u64* first = std::lower_bound(all, by_letter_.end(), letter | low);
    u64* end = std::lower_bound(first, first + std::min<size_t>(by_letter_.end() - first, high - low),
                                letter | high);
    users_[p - begin_] = {u32(first - all), u32(end - all)};
    if (p % 256 == 0) spend(16 * 256);
  }
}

// Returns the total. Unless `keep` is null, it calls keep(position in the piece, embeddings that use it).
template <class Ring, class Keep>
inline SCATFACT_INLINE typename Ring::Number Pieces::sweep(Ring ring, Keep keep) {
  using Number = typename Ring::Number;
  const size_t letters = by_letter_.size(), positions = users_.size();
  const u64* by_letter = by_letter_.data();
  size_t work = 0;
  auto report = [&](size_t steps) SCATFACT_INLINE {
    if ((work += steps + 4) > 4096) spend(std::exchange(work, 0));
  };
  // How many ways each prefix of u has before the position, and each suffix after it.
  Vector<Number> before(letters + 1);
  before[0] = ring.one;
  for (Users users : users_) {
    Number* ways = before.data();
    for (u32 j = users.end; j-- > users.first;)
      ring.add(ways[u32(by_letter[j]) + size_t{1}], ways[u32(by_letter[j])]);
    report(users.end - users.first);
  }
  Number total = before.back();
  if constexpr (!std::is_null_pointer_v<Keep>) {
    Vector<Number> after(letters + 1);
    after.back() = ring.plain_one;
    Number *left = before.data(), *right = after.data();
    for (size_t p = positions; p--;) {  // going back undoes the additions, so no table is kept
      Users users = users_[p];
      typename Ring::Products sum{};
      Number reduced{};
      for (u32 j = users.first; j < users.end; reduced = ring.reduce(sum)) {
        for (u32 end = j + std::min(users.end - j, kProducts); j < end; ++j) {
          size_t i = u32(by_letter[j]);
          ring.subtract(left[i + 1], left[i]);
          ring.add_product(sum, left[i], right[i + 1]);
          ring.add(right[i], right[i + 1]);
        }
      }
      keep(p, reduced);
      report(2 * size_t{users.end - users.first});
    }
  }
  spend(work);
  return total;
}

template <class Ring, class Keep>
typename Ring::Number Pieces::count(Ring ring, Keep keep) {
  typename Ring::Number total;
  run_hot([&]() SCATFACT_INLINE { total = sweep(ring, keep); });
  return total;
}

template <size_t kWidth>
void Pieces::count_in_words(bool by_position) {
  using Ring = InWords<kWidth>;
  u64* counts = by_position ? words_.extend(users_.size() * kWidth) : nullptr;
  auto keep = [=](size_t p, typename Ring::Number ways) {
    std::copy_n(ways.data(), kWidth, counts + p * kWidth);
  };
  piece_total_ = Natural::from_words(by_position ? count(Ring(), keep) : count(Ring(), nullptr));
}

void Pieces::count_in_blocks(bool by_position) {
  moduli_.fit(bits_);
  const size_t blocks = moduli_.blocks();
  Buffer<Moduli::Block> total(blocks);
  if (by_position) remainders_.resize(users_.size() * blocks);
  for (size_t block = 0; block < blocks; ++block) {
    progress.set(begin_ * blocks + users_.size() * block, w_.size() * blocks);
    InRemainders ring{moduli_.moduli(block), moduli_.one(block)};
    auto keep = [&](size_t p, const Moduli::Block& ways) { remainders_[p * blocks + block] = ways; };
    total[block] = by_position ? count(ring, keep) : count(ring, nullptr);
  }
  piece_total_ = Natural::from_words(moduli_.restore(total.data(), 1, width_));
}

void Pieces::count_piece(bool by_position) {
  switch (width_) {
    case 1:
      count_in_words<1>(by_position);
      break;
    case 2:
      count_in_words<2>(by_position);
      break;
    case 3:
      count_in_words<3>(by_position);
      break;
    case 4:
      count_in_words<4>(by_position);
      break;
    default:
      count_in_blocks(by_position);
  }
  pending_ *= piece_total_;
  if (pending_.limbs() > 8) product_ *= std::exchange(pending_, Natural(1));
}

Natural Pieces::total() {
  while (next_piece(false)) count_piece(false);
  return product_ *= std::exchange(pending_, Natural(1));
}

std::optional<Pieces::Counts> Pieces::take_position_counts() {
  constexpr size_t kShort = 256;  // for so few positions, a call costs more than counting does
  if (!untaken_) {
    if (!next_piece(w_.size() <= kShort)) return std::nullopt;
    count_piece(true);
    untaken_ = users_.size();
  }
  // From the end, so that the memory goes back as fast as the caller's list takes it.
  size_t count = std::min(untaken_, kShort);
  untaken_ -= count;
  auto give_back = [&](auto& buffer, size_t each) {
    buffer.resize(untaken_ * each);
    if (untaken_ / kShort % 8 == 7) buffer.shrink_to_fit();
  };
  Buffer<u64> counts;
  if (remainders_.empty()) {
    counts.append({&words_[untaken_ * width_], count * width_});
    give_back(words_, width_);
  } else {
    counts = moduli_.restore(&remainders_[untaken_ * moduli_.blocks()], count, width_);
    give_back(remainders_, moduli_.blocks());
  }
  return Counts{begin_ + untaken_, std::move(counts), width_, piece_total_};
}

Natural binomial(Word w, Word u) {
  return embedded_prefix(w, u) < u.size() ? Natural() : Pieces(w, u).total();
}

}  // namespace scatfact
