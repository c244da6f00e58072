#include "toolbox/interleaving.hpp"

#include <cmath>

#include "complement/band.hpp"
#include "runtime/bits.hpp"

namespace scatfact {
namespace {

constexpr size_t kBlock = 256;  // machine words that are worked on together, in the fastest cache

constexpr auto has_member = [](u64 word) { return word != 0; };

// A set of indices into u, without its empty machine words at either end.
struct Row {
  size_t first = 0;
  Vector<u64> words;

  bool has(size_t i) const { return i / 64 - first < words.size() && words[i / 64 - first] >> i % 64 & 1; }

  // The machine words that cover the indices from `low` to `high`.
  Row between(size_t low, size_t high) const {
    size_t end = std::min(first + words.size(), high / 64 + 1), begin = std::max(first, low / 64);
    if (begin >= end) return {};
    return {begin, Vector<u64>(words.begin() + (begin - first), words.begin() + (end - first))};
  }
};

// Takes `count` machine words of row k, from number `first` on, to row k + 1, and returns the carry out of
// them. First u advances: each member runs up through the matches, as a carry does, and one step beyond.
// Then those stay at which w has v's letter, given by its rank; with no rank, all stay.
SCATFACT_HOT u64 advance_words(const Planes& w, const Planes& u, size_t k, std::optional<u32> rank,
                               size_t first, u64* words, size_t count, u64 carry) {
  u64 not_u[kBlock], not_v[kBlock], matters = rank ? ~u64{0} : 0;
  auto compare = [&](int plane, bool earlier) {
    const u64 *of_w = w[plane] + k / 64 + first, *of_u = u[plane] + first;
    u64 of_v = -u64{rank.value_or(0) >> plane & 1};
    for (size_t j = 0; j < count; ++j) {
      u64 letters = of_w[j] >> k % 64 | of_w[j + 1] << 1 << (63 - k % 64);
      not_u[j] = (earlier ? not_u[j] : 0) | (letters ^ of_u[j]);
      not_v[j] = (earlier ? not_v[j] : 0) | (letters ^ of_v);
    }
  };
  compare(0, false);
  for (int plane = 1; plane < w.count(); ++plane) compare(plane, true);
  // A carry seldom crosses a whole machine word, so only then are the words taken one after another.
  u64 carries[kBlock + 1], crosses = 0;
  carries[0] = carry;
  auto sum = [&](size_t j) { return (words[j] & ~not_u[j]) + ~not_u[j]; };
  for (size_t j = 0; j < count; ++j) {
    carries[j + 1] = (~not_u[j] & (words[j] | ~sum(j))) >> 63;
    crosses |= sum(j) == ~u64{0};
  }
  for (size_t j = 0; crosses && j < count; ++j) carries[j + 1] |= carries[j] & (sum(j) == ~u64{0});
  for (size_t j = 0; j < count; ++j)
    words[j] = (words[j] | ((sum(j) + carries[j]) ^ ~not_u[j])) & ~(not_v[j] & matters);
  return carries[count];
}

// For each position, how many whole machine words its run of one letter fills from there on.
Buffer<u32> run_words(Word word) {
  Buffer<u32> words(word.size() + 1, 0);
  for (size_t p = word.size(), end = p; p--;) {
    if (word[p] != word[end - 1]) end = p + 1;
    words[p] = u32((end - p) / 64);
  }
  return words;
}

// Row k holds each i for which w[:k+i] is a shuffle of u[:i] and v[:k] that ends with v's letter.
class ShuffleTable {
 public:
  ShuffleTable(Word w, Word u, Word v)
      : w_(w),
        u_(u),
        v_(v),
        alphabet_(alphabet_of(w)),
        w_planes_(w, alphabet_),
        u_planes_(u, alphabet_),
        w_runs_(run_words(w)),
        u_runs_(run_words(u)) {}

  // Turns row k into row k + 1, correct up to index `highest`. Past the end of v only u advances.
  void advance(size_t k, Row& row, size_t highest) {
    Vector<u64>& words = row.words;
    std::optional<u32> rank;
    if (k < v_.size()) rank = rank_in(alphabet_, v_[k]);
    size_t room = highest / 64 + 1 - row.first;
    words.resize(std::min(words.size(), room));
    u64 carry = 0;
    for (size_t j = 0, count; j < room && (j < words.size() || carry); j += count) {
      if (j == words.size()) words.push_back(0);
      count = rank && (carry | (words[j] & 1)) ? std::min(room - j, shared_run(k, 64 * (row.first + j))) : 0;
      if (count) {
        words.resize(std::max(words.size(), j + count));
        std::fill_n(&words[j], count, ~u64{0});
        carry = 1;
      } else if (!carry && !words[j]) {
        count = std::find_if(words.begin() + j, words.end(), has_member) - words.begin() - j;
      } else {
        count = std::min(kBlock, words.size() - j);
        carry = advance_words(w_planes_, u_planes_, k, rank, row.first + j, &words[j], count, carry);
      }
    }
    spend(words.size() * w_planes_.count());
    while (!words.empty() && !words.back()) words.pop_back();
    auto begin = std::find_if(words.begin(), words.end(), has_member);
    row.first += begin - words.begin();
    words.erase(words.begin(), begin);
  }

 private:
  // For how many machine words from cell (k, i) on all three words have one letter. All those cells are
  // reached.
  size_t shared_run(size_t k, size_t i) const {
    size_t count = std::min(w_runs_[k + i], u_runs_[i]);
    return count && u_[i] == v_[k] && w_[k + i] == v_[k] ? count : 0;
  }

  Word w_, u_, v_;
  Buffer<u32> alphabet_;
  Planes w_planes_, u_planes_;
  Buffer<u32> w_runs_, u_runs_;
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

// Only about sqrt|v| rows are kept. The way back computes the stretches between them again, near its path.
std::optional<Buffer<u32>> unshuffle(Word w, Word u, Word v) {
  if (!may_be_shuffle(w, u, v)) return {};
  if (w.size() >> 32) throw LimitReached{"letters", double(~u32{0})};
  ShuffleTable table(w, u, v);
  size_t stride = size_t(std::sqrt(v.size())) + 1, i = u.size(), k = v.size() + 1;
  Vector<Row> kept, rows(stride + 1);
  if (!fill(table, u, v, stride, kept)) return {};
  Buffer<u32> positions(w.size());
  for (; !kept.empty(); kept.pop_back()) {  // i is in row k
    size_t first = (kept.size() - 1) * stride;
    // No path is further into u than the one that is wanted: if any stays within reach of i, that one does.
    size_t reach = 16;
    do {
      rows[0] = kept.back().between(i - std::min(i, reach *= 4), i);
      for (size_t j = 0; first + j < k; ++j) table.advance(first + j, rows[j + 1] = rows[j], i);
    } while (!rows[k - first].has(i));
    while (k > first) {
      if (--k < v.size()) positions[u.size() + k] = u32(k + i);
      for (; !rows[k - first].has(i); --i) positions[i - 1] = u32(k + i - 1);
    }
  }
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
