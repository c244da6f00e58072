#include "interleaving.hpp"

#include <cmath>

#include "band.hpp"
#include "bits.hpp"

namespace scatfact {
namespace {

// A set of indices into u, without its empty machine words at either end.
struct Row {
  size_t first = 0;
  Vector<u64> words;

  bool has(size_t i) const { return i / 64 - first < words.size() && words[i / 64 - first] >> i % 64 & 1; }
};

// Clears the bits at which one plane of w, from `shift` on, differs from that of u, and from a letter of v.
SCATFACT_HOT void compare_plane(const u64* w, int shift, const u64* u, u64 v, size_t count,
                                u64* __restrict fits_u, u64* __restrict fits_v) {
  for (size_t j = 0; j < count; ++j) {
    u64 letters = w[j] >> shift | w[j + 1] << 1 << (63 - shift);
    fits_u[j] &= ~(letters ^ u[j]);
    fits_v[j] &= ~(letters ^ v);
  }
}

// Row k holds each i for which w[:k+i] is a shuffle of u[:i] and v[:k] that ends with v's letter.
class ShuffleTable {
 public:
  ShuffleTable(Word w, Word u, Word v)
      : v_(v), alphabet_(alphabet_of(w)), w_(w, alphabet_), u_(u, alphabet_) {}

  // Turns row k into row k + 1, correct up to index `highest`. Past the end of v only u advances.
  void advance(size_t k, Row& row, size_t highest) {
    Vector<u64>& words = row.words;
    size_t room = highest / 64 + 1 - row.first, count = std::min(words.size(), room);
    bool last = k == v_.size();
    u32 rank =
        last ? 0 : u32(std::lower_bound(alphabet_.begin(), alphabet_.end(), v_[k]) - alphabet_.begin());
    words.resize(count);
    fits_u_.assign(count, ~u64{0});
    fits_v_.assign(count, ~u64{0});
    for (int plane = 0; plane < w_.count(); ++plane)
      compare_plane(w_[plane] + k / 64 + row.first, k % 64, u_[plane] + row.first, -u64{rank >> plane & 1},
                    count, fits_u_.data(), fits_v_.data());
    // Each member runs up through the matches with u, as a carry does, and one step beyond.
    u64 carry = 0, always = -u64{last};
    auto step = [&](u64 members, u64 fits_u, u64 fits_v) {
      u64 sum = (members & fits_u) + fits_u, reached = members | ((sum + carry) ^ fits_u);
      carry = (sum < fits_u) | (carry & (sum == ~u64{0}));
      return reached & (fits_v | always);
    };
    for (size_t j = 0; j < count; ++j) words[j] = step(words[j], fits_u_[j], fits_v_[j]);
    while (carry && words.size() < room) {
      size_t i = 64 * (row.first + words.size());
      words.push_back(step(0, w_.equal(k + i, u_, i), w_.has_rank(k + i, rank)));
    }
    spend(words.size() * w_.count());
    while (!words.empty() && !words.back()) words.pop_back();
    auto begin = std::find_if(words.begin(), words.end(), [](u64 word) { return word; });
    row.first += begin - words.begin();
    words.erase(words.begin(), begin);
  }

 private:
  Word v_;
  Buffer<u32> alphabet_;
  Planes w_, u_;
  Vector<u64> fits_u_, fits_v_;
};

bool may_be_shuffle(Word w, Word u, Word v) {
  return w.size() == u.size() + v.size() && embedded_prefix(w, u) == u.size() &&
         embedded_prefix(w, v) == v.size();
}

// Whether the table reaches its last cell. Every row whose number `stride` divides is kept.
bool fill(ShuffleTable& table, Word u, Word v, size_t stride, Vector<Row>& kept) {
  Row row{0, {1}};
  for (size_t k = 0; k <= v.size() && !row.words.empty(); ++k) {
    progress.set(k, v.size());
    if (k % stride == 0) kept.push_back(row);
    table.advance(k, row, u.size());
  }
  return row.has(u.size());
}

}  // namespace

bool is_shuffle(Word w, Word u, Word v) {
  if (!may_be_shuffle(w, u, v)) return false;
  if (u.size() < v.size()) std::swap(u, v);  // fewer and wider rows
  ShuffleTable table(w, u, v);
  Vector<Row> kept;
  return fill(table, u, v, v.size() + 1, kept);
}

// Only about 2 sqrt|v| rows are alive: the way back computes each stretch again from the row that was kept.
std::optional<Buffer<u32>> unshuffle(Word w, Word u, Word v) {
  if (!may_be_shuffle(w, u, v)) return {};
  if (w.size() >> 32) throw LimitReached{"letters", double(~u32{0})};
  ShuffleTable table(w, u, v);
  size_t stride = size_t(std::sqrt(v.size())) + 1, i = u.size(), k = v.size();
  Vector<Row> kept, rows(stride);
  if (!fill(table, u, v, stride, kept)) return {};
  Buffer<u32> positions(w.size());
  for (; k; kept.pop_back()) {
    size_t first = (kept.size() - 1) * stride;
    rows[0] = kept.back();
    for (size_t j = 0; first + j < k; ++j) table.advance(first + j, rows[j + 1] = rows[j], i);
    for (; k && k >= first; --k) {
      for (; !rows[k - first].has(i); --i) positions[i - 1] = u32(k + i - 1);
      positions[u.size() + k - 1] = u32(k + i - 1);
    }
  }
  while (i--) positions[i] = u32(i);
  return positions;
}

// lead[i] is how far one copy can have come while the other, which is never ahead, has i letters.
bool has_disjoint_copies(Word w, Word u) {
  if (2 * u.size() > w.size()) return false;
  Buffer<size_t> lead(u.size() + 1, 0);
  size_t low = 0, high = 0;
  for (size_t p = 0; p < w.size() && high < u.size(); ++p) {
    progress.set(p, w.size());
    u32 letter = w[p];
    size_t top = high;
    if (u[top] == letter && lead[top] > top) lead[++high] = lead[top];
    for (size_t i = top + 1; i-- > low;) {
      size_t own = lead[i] + (lead[i] < u.size() && u[lead[i]] == letter);
      lead[i] = std::max(own, i > low && u[i - 1] == letter ? lead[i - 1] : 0);
    }
    auto is_too_slow = [&](size_t i) { return 2 * u.size() - i - lead[i] >= w.size() - p; };
    while (low < high && (lead[low] <= lead[low + 1] || is_too_slow(low))) ++low;
    spend(high - low);
  }
  return high == u.size();
}

}  // namespace scatfact
