#include "reads/seed_index.hpp"

#include <cmath>
#include <numeric>

namespace scatfact {
namespace {

constexpr size_t kFewestKeyBits = 8, kMostKeyBits = 28;
constexpr size_t kSparePieces = 3;  // with so many more pieces than edits, shorter ones gain nothing

// A run of k wildcards can touch a piece with its first letter, and one more with each `length` of the rest.
int pieces_hidden(Text reference, size_t length, u32 wildcard) {
  int hidden = 0;
  size_t run = 0;
  for (Byte letter : reference) {
    run = letter == wildcard ? run + 1 : 0;
    hidden += run == 1 || (run > 1 && (run - 2) % length == 0);
  }
  return hidden;
}

}  // namespace

SeedIndex::SeedIndex(const Texts& references, double bits_per_letter, FreeEnds free_ends, u32 wildcard,
                     size_t max_edits) {
  const size_t letters = references.starts[references.size()];
  if (letters >= kNone) throw LimitReached{"letters of references", double(kNone - 1)};
  choose_digits({references.letters.data(), letters}, bits_per_letter);
  const bool is_cut = free_ends == FreeEnds::kRead;
  const size_t key_bits = bit_length(is_cut ? letters / 4 : letters);
  depth_ = std::clamp(key_bits, kFewestKeyBits + 4, kMostKeyBits) / digit_bits_;
  for (size_t length = depth_; length && length * digit_bits_ >= kFewestKeyBits;
       length -= std::max<size_t>(1, 2 / digit_bits_)) {
    progress.set(depth_ - length, depth_);
    if (is_cut || tables_.empty()) add_table(references, length, is_cut ? length : 1, wildcard);
    const double chance = double(tables_.back().seeds.size()) /
                          std::exp2(std::min(bits_per_letter, double(digit_bits_)) * double(length));
    const size_t crowded = std::max(64 + size_t(8 * chance), references.size() / 8);
    Level& level = levels_.emplace_back(Level{length, tables_.size() - 1, chance, crowded, {}, {}});
    level.credit.assign(references.size(), 0);
    if (is_cut) count_own_pieces(level);
    for (size_t r = 0; !is_cut && wildcard != kNone && r < references.size(); spend(references[r++].size()))
      level.credit[r] = -pieces_hidden(references[r], length, wildcard);
    level.poorest.resize(references.size());
    std::iota(level.poorest.begin(), level.poorest.end(), 0);
    auto is_poorer = [&](u32 a, u32 b) { return level.credit[a] < level.credit[b]; };
    if (!std::is_sorted(level.poorest.begin(), level.poorest.end(), is_poorer))
      sort_with_budget(level.poorest.begin(), level.poorest.end(), is_poorer);
    if (level.credit[level.poorest[0]] > int(max_edits + kSparePieces)) break;
  }
}

// The commonest letters get different digits.
void SeedIndex::choose_digits(Text letters, double bits_per_letter) {
  digit_bits_ = size_t(std::clamp(std::ceil(bits_per_letter - 0.3), 1.0, 8.0));
  size_t counts[256] = {};
  for (size_t p = 0; p < letters.size(); p += letters.size() >> 16 | 1) ++counts[letters[p]];
  Byte order[256];
  std::iota(order, order + 256, 0);
  std::stable_sort(order, order + 256, [&](Byte a, Byte b) { return counts[a] > counts[b]; });
  for (size_t rank = 0; rank < 256; ++rank) digits_[order[rank]] = Byte(rank % (size_t{1} << digit_bits_));
}

void SeedIndex::make_keys(Text word, Buffer<u32>& keys) const {
  keys.resize(word.size());
  const size_t bits = digit_bits_, top = bits * (depth_ - 1);
  u32 key = 0;
  for (size_t p = word.size(); p--;) keys[p] = key = key >> bits | u32{digits_[word[p]]} << top;
  spend(word.size());
}

// With a stride of 1 it has every position, since a shorter piece may start there. Otherwise it has the whole
// pieces that are free of wildcards.
void SeedIndex::add_table(const Texts& references, size_t length, size_t stride, u32 wildcard) {
  Table& table = tables_.emplace_back(Table{length, {}, {}});
  Buffer<u32> keys;
  auto each_seed = [&](auto visit) {
    for (u32 r = 0; r < references.size(); ++r) {
      const Text reference = references[r];
      make_keys(reference, keys);
      for (u32 offset = 0; offset + stride <= reference.size(); offset += u32(stride))
        if (wildcard == kNone || !std::memchr(&reference[offset], int(wildcard), stride))
          visit(table.starts[prefix(keys[offset], length)], Seed{r, offset});
    }
  };
  table.starts.assign((size_t{1} << digit_bits_ * length) + 1, 0);
  each_seed([](u32& count, Seed) { ++count; });
  std::partial_sum(table.starts.begin(), table.starts.end(), table.starts.begin());
  table.seeds.resize(table.starts.back());
  each_seed([&](u32& end, Seed seed) { table.seeds[--end] = seed; });
}

void SeedIndex::count_own_pieces(Level& level) const {
  const Table& table = tables_[level.table];
  for (Seed seed : table.seeds) ++level.credit[seed.reference];
  for (size_t piece = 0; piece + 1 < table.starts.size(); ++piece)
    if (table.starts[piece + 1] - table.starts[piece] > level.crowded)
      for (u32 s = table.starts[piece]; s < table.starts[piece + 1]; ++s)
        --level.credit[table.seeds[s].reference];
  spend(table.seeds.size() + table.starts.size());
}

}  // namespace scatfact
