#include "complement/sweep_grid.hpp"

namespace scatfact {
namespace {

Buffer<u32> run_ends(Word word) {
  Buffer<u32> ends(word.size());
  u32 end = u32(word.size());
  for (u32 p = end; p--;) {
    ends[p] = end;
    end = word[p - (p > 0)] == word[p] ? end : p;
  }
  spend(word.size());
  return ends;
}

Buffer<unsigned char> low_bytes(Word ranks) {
  constexpr size_t kPadding = 2 * sizeof(u64);
  Buffer<unsigned char> bytes(ranks.size() + kPadding);
  std::fill_n(std::copy(ranks.begin(), ranks.end(), bytes.begin()), kPadding, 0);
  return bytes;
}

}  // namespace

PlaceLists::PlaceLists(Buffer<u32> keys_of_w, Buffer<u32> keys_of_u, size_t keys)
    : keys(keys), of_w(std::move(keys_of_w)), of_u(std::move(keys_of_u)), index(of_u.size()) {
  Buffer<u32> next(keys, 0);
  for (u32 key : of_u) ++next[key];
  u32 end = 0;
  for (u32& count : next) end += 1 + std::exchange(count, end + 1);
  sorted.assign(end, -1);
  for (u32 i = 0; i < of_u.size(); ++i) sorted[index[i] = next[of_u[i]]++] = std::int32_t(i);
  spend(of_w.size());
}

double PlaceLists::density() const {
  Buffer<u32> counts(keys, 0);
  for (u32 key : of_u) ++counts[key];
  u64 pairs = 0;
  for (u32 key : of_w) pairs += counts[key];
  return double(pairs) / double(of_w.size()) / double(of_u.size());
}

SweepGrid::SweepGrid(const Band& band)
    : band(band),
      alphabet_(alphabet_of(band.w)),
      w_run_end_(run_ends(band.w)),
      u_run_end_(run_ends(band.u)),
      by_letter_(ranks_of(band.w, alphabet_), ranks_of(band.u, alphabet_), alphabet_.size()),
      w_(band.w, alphabet_),
      u_(band.u, alphabet_),
      w_bytes_(low_bytes(by_letter_.of_w)),
      u_bytes_(low_bytes(by_letter_.of_u)),
      by_two_letters_(list_by_two_letters()) {
  find_bounds();
}

void SweepGrid::find_bounds() {
  u32 n = u32(band.w.size()), m = u32(band.u.size());
  lowest_.resize(n + 2);
  highest_.resize(n + 1);
  for (u32 level = 0, low = 0, high = 0; level <= band.levels(); ++level) {
    for (u32 last = level < band.levels() ? band.lowest(level + 1) : m; low <= level + last; ++low)
      lowest_[low] = low - level;
    for (; high <= level + band.highest(level); ++high) highest_[high] = std::min(high - level, m - 1);
  }
  lowest_[n + 1] = m + 1;
  spend(n);
}

PlaceLists SweepGrid::list_by_two_letters() const {
  constexpr int kKeyBits = 10;  // with many letters, the second adds only a few bits
  int bits = std::clamp(kKeyBits - w_.count(), 0, w_.count());
  auto keys = [&](Word ranks, Word run_ends, const unsigned char* bytes) {
    Buffer<u32> all(ranks.size());
    for (size_t p = 0; p < ranks.size(); ++p)
      all[p] = ranks[p] << bits | (bytes[run_ends[p]] & ((1 << bits) - 1));
    return all;
  };
  return {keys(by_letter_.of_w, w_run_end_, w_bytes_.data()),
          keys(by_letter_.of_u, u_run_end_, u_bytes_.data()), alphabet_.size() << bits};
}

}  // namespace scatfact
