#include "index/seed_index.hpp"

#include <cmath>
#include <numeric>

namespace scatfact {
namespace {

constexpr size_t kFewestKeyBits = 8, kMostKeyBits = 28;
constexpr size_t kSparePieces = 3;  // with so many more pieces than edits, shorter ones gain nothing

// A run of k wildcards can touch a piece with its first letter, and one more with each `length` of the rest.
int pieces_hidden(Text reference, size_t length, Wildcards wildcards) {
  int hidden = 0;
  size_t run = 0;
  for (Byte letter : reference) {
    run = wildcards.has(letter) ? run + 1 : 0;
    hidden += run == 1 || (run > 1 && (run - 2) % length == 0);
  }
  return hidden;
}

}  // namespace

SeedIndex::SeedIndex(const Texts& references, size_t head, size_t tail, double bits_per_letter,
                     FreeEnds free_ends, Wildcards wildcards, size_t max_edits) {
  const size_t letters = references.starts[references.size()];
  if (letters >= kNone) throw LimitReached{"letters of references", double(kNone - 1)};
  choose_digits({references.letters.data(), letters}, bits_per_letter);
  const bool is_cut = free_ends == FreeEnds::kRead;
  const size_t key_bits = bit_length(is_cut ? letters / 4 : letters / 2);
  depth_ = std::clamp(key_bits, kFewestKeyBits + 4, kMostKeyBits) / digit_bits_;
  if (!is_cut) add_all_positions(references);
  for (size_t length = depth_; length && length * digit_bits_ >= kFewestKeyBits;
       length -= std::max<size_t>(1, 2 / digit_bits_)) {
    progress.set(depth_ - length, depth_);
    if (is_cut) add_pieces(references, head, tail, length, wildcards);
    const double chance = double(tables_.back().seeds.size()) /
                          std::exp2(std::min(bits_per_letter, double(digit_bits_)) * double(length));
    const size_t crowded = std::max(64 + size_t(8 * chance), references.size() / 8);
    Level& level = levels_.emplace_back(Level{length, tables_.size() - 1, chance, crowded, {}, {}});
    level.credit.assign(references.size(), 0);
    if (is_cut) count_own_pieces(level);
    for (size_t r = 0; !is_cut && !wildcards.empty() && r < references.size(); spend(references[r++].size()))
      level.credit[r] = -pieces_hidden(references[r], length, wildcards);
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

// each_seed(visit) calls visit(digits, seed) for all seeds. They end up in that order among those of a piece.
template <class EachSeed>
void SeedIndex::add_table(size_t length, EachSeed each_seed) {
  Table& table = tables_.emplace_back(Table{length, {}, {}});
  table.starts.assign((size_t{1} << digit_bits_ * length) + 2, 0);
  u32* const starts = table.starts.data();
  each_seed([&](u32 piece, Seed) { ++starts[piece + 2]; });
  std::partial_sum(table.starts.begin(), table.starts.end(), starts);
  table.seeds.resize(table.starts.back());
  // A seed is stored a while after its place is known, by when that has been fetched.
  constexpr size_t kDelay = 32;
  std::pair<Seed*, Seed> waiting[kDelay];
  size_t made = 0;
  each_seed([&](u32 piece, Seed seed) {
    auto& [place, earlier] = waiting[made % kDelay];
    if (made++ >= kDelay) *place = earlier;
    __builtin_prefetch(place = &table.seeds[starts[piece + 1]++], 1);
    earlier = seed;
  });
  for (size_t p = 0; p < std::min(made, kDelay); ++p) *waiting[p].first = waiting[p].second;
}

void SeedIndex::add_pieces(const Texts& references, size_t head, size_t tail, size_t length,
                           Wildcards wildcards) {
  struct Piece {
    u32 digits;
    Seed seed;
  };
  Buffer<Piece> pieces;
  Buffer<u32> longer(references.size());  // the references that have a piece at the offset
  std::iota(longer.begin(), longer.end(), 0);
  for (u32 offset = u32(head); !longer.empty(); offset += u32(length), spend(length * longer.size())) {
    auto is_over = [&](u32 r) { return references[r].size() < offset + length + tail; };
    longer.resize(std::remove_if(longer.begin(), longer.end(), is_over) - longer.begin());
    for (u32 r : longer) {
      const Text piece(&references[r][offset], length);
      if (wildcards.occur_in(piece)) continue;
      u32 digits = 0;
      for (Byte letter : piece) digits = digits << digit_bits_ | digits_[letter];
      pieces.push_back({digits, {r, offset}});
    }
  }
  add_table(length, [&](auto visit) {
    in_pieces(pieces.size(), [&](size_t begin, size_t end) {
      for (size_t p = begin; p < end; ++p) visit(pieces[p].digits, pieces[p].seed);
    });
  });
}

// Also the last ones of a reference, where a shorter piece may start.
void SeedIndex::add_all_positions(const Texts& references) {
  Buffer<u32> keys;
  add_table(depth_, [&](auto visit) {
    for (u32 r = 0; r < references.size(); ++r) {
      make_keys(references[r], keys);
      for (u32 key : keys) __builtin_prefetch(&tables_.back().starts[key + 1], 1);
      for (u32 offset = 0; offset < keys.size(); ++offset) visit(keys[offset], Seed{r, offset});
    }
  });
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
