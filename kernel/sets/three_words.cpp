#include "sets/three_words.hpp"

#include "sets/subset_rule.hpp"

namespace scatfact {
namespace {

constexpr size_t kSide = ThreeWordsRule::kSide;
constexpr size_t kMargin = 2 * kSide;  // how far the corners of a patch can lie outside x
constexpr size_t kBatch = 64;          // states, whose parts stay in the nearest cache

typedef std::uint16_t Rows __attribute__((vector_size(2 * kSide), may_alias, aligned(2)));
typedef u64 Quarters __attribute__((vector_size(sizeof(Rows)), may_alias, aligned(2)));

inline SCATFACT_INLINE const Rows& rows_at(const void* first) { return *static_cast<const Rows*>(first); }

inline SCATFACT_INLINE u32 union_of(const Rows& rows) {
  Quarters quarters = Quarters(rows);
  quarters |= Quarters{quarters[2], quarters[3], quarters[0], quarters[1]};
  u64 all = quarters[0] | quarters[1];
  all |= all >> 32;
  return std::uint16_t(all | all >> 16);
}

// A row of a wide state. Its order as a number is that of i, and then of j.
struct PlacedRow {
  explicit PlacedRow(u64 packed) : i(u32(packed >> 40)), j(packed >> 16 & 0xFFFFFF), bits(packed & 0xFFFF) {}
  static u64 packed(u64 i, u64 j, u64 bits) { return i << 40 | j << 16 | bits; }
  u32 i, j, bits;
};

// Makes bit c of each row tell whether the row c places on was marked.
void look_ahead(Buffer<std::uint16_t>& rows) {
  for (size_t place = rows.size() - 1; place--;) rows[place] |= std::uint16_t(rows[place + 1] << 1);
}

}  // namespace

ThreeWordsRule::ThreeWordsRule(const Graph& u, const Graph& v, const Graph& x, Word alphabet)
    : x_length_(x.length()),
      states_(1, {0, 0, {1}}),
      parts_(kLetters * kBatch + 1, {}),
      hashes_(parts_.size()) {
  expected_arcs = size_t(std::min(12.0 * (u.length() + 1) * (v.length() + 1) * (x.length() + 1), 1e9));
  std::copy(alphabet.begin(), alphabet.end(), letters_.begin());
  for (u32 rank = 0; rank < kLetters; ++rank) {
    in_u_[rank].assign(1 + u.length() + kSide, 0);
    in_v_[rank].assign(v.length() + 1, 0);
    in_x_[rank].assign(x.length() + 2 * kMargin, 0);
  }
  for (u32 i = 0; i < u.length(); ++i)
    in_u_[u.edges(i)[0].rank][i + 1] = Row(~0);  // for the row that it leads to
  for (u32 j = 0; j < v.length(); ++j) in_v_[v.edges(j)[0].rank][j] = 1;
  // Backwards, since the place in x falls as i and j rise.
  for (u32 place = 0; place < x.length(); ++place)
    in_x_[x.edges(place)[0].rank][kMargin + x.length() - place] = 1;
  for (u32 rank = 0; rank < kLetters; ++rank) {
    look_ahead(in_v_[rank]);
    look_ahead(in_x_[rank]);
  }
}

// Writes an arc and a part for each letter that a state can read, and returns their number. Advances `first`
// to `end`, or to a wide state.
SCATFACT_HOT size_t ThreeWordsRule::split(size_t& first, size_t end, size_t level, Arc* arcs) {
  Patch* parts = parts_.data();
  size_t count = 0;
  for (; first < end && states_[first].j != kWide; ++first) {
    const Patch& state = states_[first];
    const Rows rows = rows_at(state.rows);
    const u32 i = state.i, j = state.j;
    const size_t in_x = kMargin + x_length_ + i + j - level;
    // One row down, as a letter of u takes them. What is read before the first is masked out.
    const Rows lowered = rows_at(reinterpret_cast<const char*>(state.rows) - sizeof(Row)) &
                         Rows(Rows{0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1} != 0);
#pragma GCC unroll 4
    for (size_t rank = 0; rank < kLetters; ++rank) {  // the next part overwrites one that is empty
      Rows next = (lowered & rows_at(&in_u_[rank][i])) | (rows & in_v_[rank][j]) << 1 |
                  (rows & rows_at(&in_x_[rank][in_x]));
      arcs[count] = Arc::to(0, letters_[rank]);
      parts[count].i = i;
      parts[count].j = j;
      std::memcpy(parts[count].rows, &next, sizeof next);
      count += union_of(next) != 0;
    }
    arcs[count - 1].flag_last();
  }
  return count;
}

// The bits may be one more than a row has.
void ThreeWordsRule::add_row(u32 i, u32 j, u32 bits) {
  for (bits <<= j % kSide, j -= j % kSide; bits; bits >>= kSide, j += kSide)
    if (Row(bits)) rows_.push_back(PlacedRow::packed(i, j, Row(bits)));
}

// Takes the rows that were added, of which there must be some.
ThreeWordsRule::Patch ThreeWordsRule::state_of_rows() {
  sort_distinct(rows_);
  size_t count = 0;
  u32 least_j = kWide, greatest_j = 0;
  for (u64 packed : rows_) {
    if (count && (rows_[count - 1] ^ packed) >> kSide == 0) packed |= rows_[--count];
    PlacedRow row(rows_[count++] = packed);
    least_j = std::min(least_j, row.j + lowest_bit(row.bits));
    greatest_j = std::max(greatest_j, row.j + highest_bit(row.bits));
  }
  Key key(rows_.data(), count);
  rows_.clear();
  spend(8 * count);
  Patch patch{PlacedRow(key[0]).i, least_j, {}};
  if (std::max(PlacedRow(key[count - 1]).i - patch.i, greatest_j - least_j) >= kSide - 1)
    return {wide_targets_->intern(key), kWide, {1}};
  for (u64 packed : key) {
    PlacedRow row(packed);
    patch.rows[row.i - patch.i] |= Row(u64{row.bits} << kSide >> (kSide + least_j - row.j));
  }
  return patch;
}

size_t ThreeWordsRule::split_wide(Key rows, size_t level, Arc* arcs) {
  size_t count = 0;
  for (size_t rank = 0; rank < kLetters; ++rank) {
    for (u64 packed : rows) {
      auto [i, j, bits] = PlacedRow(packed);
      add_row(i, j, (bits & in_v_[rank][j]) << 1 | (bits & in_x_[rank][kMargin + x_length_ + i + j - level]));
      add_row(i + 1, j, bits & in_u_[rank][i + 1]);
    }
    if (rows_.empty()) continue;
    arcs[count] = Arc::to(0, letters_[rank]);
    parts_[count++] = state_of_rows();
  }
  arcs[count - 1].flag_last();
  return count;
}

// Moves each part's patch to its first row and column, and hashes it. Returns whether all are states then.
SCATFACT_HOT bool ThreeWordsRule::trim(size_t count) {
  constexpr Rows kRowBits = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  Patch* parts = parts_.data();
  u64* hashes = hashes_.data();
  u32 extents = 0;
  for (size_t n = 0; n < count; ++n) {
    Patch& part = parts[n];
    u32 columns = union_of(rows_at(part.rows)), rows = union_of(Rows(rows_at(part.rows) != 0) & kRowBits);
    int down = lowest_bit(rows), across = lowest_bit(columns);
    Row occupied = Row(rows >> down);  // masks out what is read past the last row
    Rows moved = rows_at(part.rows + down) >> across & Rows((kRowBits & occupied) != 0);
    std::memcpy(part.rows, &moved, sizeof moved);
    u64 hash = u64{part.i += down} << 32 | (part.j += across);
    for (int quarter = 0; quarter < 4; ++quarter) hash = mix(hash, Quarters(moved)[quarter]);
    hashes[n] = finish(hash);
    extents |= occupied | columns >> across;
  }
  return extents >> (kSide - 1) == 0;
}

// Numbers the parts, given how many targets have been found so far, and returns how many there are then.
SCATFACT_HOT u32 ThreeWordsRule::intern(size_t count, Slots::View table, u32 width, Arc* arcs) {
  const Patch* parts = parts_.data();
  const u64* hashes = hashes_.data();
  Patch* targets = targets_.data();
  for (size_t n = 0; n < count; ++n) table.prefetch(hashes[n]);
  for (size_t n = 0; n < count; ++n) {
    const Patch& part = parts[n];
    targets[width].i = part.i;
    targets[width].j = part.j;
    *reinterpret_cast<Rows*>(targets[width].rows) = rows_at(part.rows);
    arcs[n].target = table.find(hashes[n], width, [&](u32 number) SCATFACT_INLINE {
      const Patch& other = targets[number];
      return !(union_of(rows_at(other.rows) ^ rows_at(part.rows)) | (other.i ^ part.i) | (other.j ^ part.j));
    });
    width += arcs[n].target == width;
  }
  return width;
}

u32 ThreeWordsRule::expand(size_t level, Buffer<Arc>& arcs) {
  const Interner& wide = *std::exchange(wide_targets_, &wide_[1 - level % 2]);
  wide_targets_->clear();
  Slots::View table = slots_.reset(kLetters * states_.size());
  u32 width = 0;
  for (size_t state = 0; state < states_.size();) {
    size_t first_arc = arcs.size();
    Arc* room = arcs.extend(kLetters * kBatch);
    size_t count = states_[state].j == kWide
                       ? split_wide(wide[states_[state++].i], level, room)
                       : split(state, std::min(state + kBatch, states_.size()), level, room);
    arcs.resize(first_arc + count);
    if (!trim(count)) {
      for (Patch* part = parts_.data(); part < &parts_[count]; ++part) {
        if (!part->rows[kSide - 1] && !(union_of(rows_at(part->rows)) >> (kSide - 1))) continue;
        for (u32 row = 0; row < kSide; ++row) add_row(part->i + row, part->j, part->rows[row]);
        *part = state_of_rows();
      }
      trim(count);
    }
    targets_.resize(width + count);
    width = intern(count, table, width, &arcs[first_arc]);
    spend(4 * count);
  }
  targets_.resize(width);
  std::swap(states_, targets_);
  return width;
}

}  // namespace scatfact
