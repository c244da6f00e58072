#include "complement/antichains.hpp"

namespace scatfact {
namespace {

constexpr size_t kBlock = 4;          // machine words in a vector register
constexpr size_t kAhead = 8;          // so many candidates early, what they are compared with is fetched
constexpr size_t kBatchWords = 1024;  // of the states whose targets one thread finds at a time
// One thread numbers all targets, which is a quarter of the work, so that more would wait for it.
constexpr size_t kMostThreads = 4, kBatchesForThreads = 8;

typedef u64 Block __attribute__((vector_size(kBlock * sizeof(u64)), may_alias, aligned(8)));

inline SCATFACT_INLINE Block& block_at(u64* words) { return *reinterpret_cast<Block*>(words); }
inline SCATFACT_INLINE const Block& block_at(const u64* words) {
  return *reinterpret_cast<const Block*>(words);
}
inline SCATFACT_INLINE bool any(const Block& bits) { return bits[0] | bits[1] | bits[2] | bits[3]; }

void set_bit(u64* row, size_t bit) { row[bit / 64] |= u64{1} << bit % 64; }

size_t words_for(size_t members) { return (members + 64 * kBlock - 1) / (64 * kBlock) * kBlock; }

// The members that can keep a letter are the first bits. At the last level, that is the one that accepts.
size_t live_cells(const Band& band, size_t level) {
  return level < band.levels() ? band.highest(level) - band.lowest(level + 1) + 1 : 1;
}

size_t largest_table(const Band& band, size_t level) {
  size_t most = 0;
  for (; level <= band.levels(); ++level) most = std::max(most, live_cells(band, level));
  return most * words_for(most);
}

Buffer<u32> copy_of(Word word) {
  Buffer<u32> copy;
  copy.append(word);
  return copy;
}

// What a step from one level needs. A member's move is what its run on the next level covers, and which of
// those can be dropped, block by block in turn.
struct Step {
  const u64 *keeps, *moves;
  size_t words, live_words, target_words;
};

// Writes the arcs of some states, with the rank of the letter in place of the target. Returns their end.
SCATFACT_HOT Arc* split(Span<u64> states, Word alphabet, Step step, Arc* arcs) {
  for (const u64* state = states.begin(); state < states.end(); state += step.words) {
    for (u32 rank = 0; rank < alphabet.size(); ++rank) {
      Block part = {};
      for (size_t j = 0; j < step.words; j += kBlock)
        part |= block_at(state + j) & block_at(step.keeps + rank * step.words + j);
      *arcs = Arc::to(rank, alphabet[rank]);
      arcs += any(part);
    }
    arcs[-1].flag_last();
  }
  return arcs;
}

// Writes some blocks of the target of the state's members within the mask.
template <size_t kBlocks>
inline SCATFACT_INLINE void join_moves(const u64* state, const u64* mask, const u64* moves, const Step& step,
                                       u64* target) {
  Block halves[2 * kBlocks] = {};
  size_t stride = 2 * step.target_words;
  for (size_t j = 0; j < step.live_words; ++j, moves += 64 * stride)
    for (u64 bits = state[j] & mask[j]; bits; bits &= bits - 1) {
      const u64* move = moves + u32(lowest_bit(bits)) * stride;
      for (size_t half = 0; half < 2 * kBlocks; ++half) halves[half] |= block_at(move + half * kBlock);
    }
  for (size_t b = 0; b < kBlocks; ++b) block_at(target + b * kBlock) = halves[2 * b] & ~halves[2 * b + 1];
}

// Writes the target of each arc, and its hash.
SCATFACT_HOT void follow(Span<Arc> arcs, const u64* state, Step step, u64* targets, u64* hashes) {
  u64* target = targets;
  for (Arc arc : arcs) {
    const u64* mask = step.keeps + arc.target * step.words;
    size_t j = 0;
    for (; j + kBlock < step.target_words; j += 2 * kBlock)
      join_moves<2>(state, mask, step.moves + 2 * j, step, target + j);
    if (j < step.target_words) join_moves<1>(state, mask, step.moves + 2 * j, step, target + j);
    target += step.target_words;
    state += step.words * arc.last();
  }
  for (; targets < target; targets += step.target_words) {
    u64 hash = 0;
    for (size_t j = 0; j < step.target_words; j += kBlock)
      for (size_t lane = 0; lane < kBlock; ++lane) hash = mix(hash, targets[j + lane]);
    *hashes++ = finish(hash);
  }
}

// Numbers the candidates, and puts the new ones after the `count` states. Returns the new count.
SCATFACT_HOT u32 intern(Arc* arcs, Span<u64> hashes, const u64* candidate, u64* states, u32 count,
                        size_t words, Slots::View table) {
  for (size_t n = 0; n < std::min(2 * kAhead, hashes.size()); ++n) table.prefetch(hashes[n]);
  for (size_t n = 0; n < hashes.size(); ++n, candidate += words) {
    if (n + 2 * kAhead < hashes.size()) {
      table.prefetch(hashes[n + 2 * kAhead]);
      __builtin_prefetch(candidate + 2 * kAhead * words);
      __builtin_prefetch(states + table.first_tried(hashes[n + kAhead], count) * words);
    }
    for (size_t j = 0; j < words; j += kBlock) block_at(states + count * words + j) = block_at(candidate + j);
    arcs[n].target = table.find(hashes[n], count, [&](u32 other) SCATFACT_INLINE {
      Block different = {};
      for (size_t j = 0; j < words; j += kBlock)
        different |= block_at(states + other * words + j) ^ block_at(candidate + j);
      return !any(different);
    });
    count += arcs[n].target == count;
  }
  return count;
}

}  // namespace

AntichainRule::Cost AntichainRule::cost(const Band& band, size_t level) {
  size_t levels = band.levels() - level, table = largest_table(band, level);
  return {levels * table, Replay::tables_kept(levels) * table * sizeof(u64)};
}

AntichainRule::AntichainRule(const Band& band, Word alphabet, size_t level)
    : band_(band),
      start_(level),
      alphabet_(copy_of(alphabet)),
      ranks_(ranks_of(band.w, alphabet)),
      covers_(level + 1, band.levels(), largest_table(band, level),
              [this](size_t k, const u64* next, u64* covers) {
                run_hot([&]() SCATFACT_INLINE { find_covers(k, next, covers); });
              }) {}

size_t AntichainRule::words_at(size_t level) const { return words_for(live_cells(band_, level)); }

void AntichainRule::add_state() { std::fill_n(states_.extend(words_at(start_)), words_at(start_), 0); }

void AntichainRule::add_member(size_t i) {
  if (i >= band_.lowest(start_ + 1)) set_bit(states_.end() - words_at(start_), band_.highest(start_) - i);
}

void AntichainRule::find_letters(size_t level) {
  size_t words = words_at(level), live = live_cells(band_, level);
  keeps_.assign(alphabet_.size() * words, 0);
  for (size_t bit = 0; bit < live; ++bit) set_bit(&keeps_[rank_at(level, bit) * words], bit);
}

inline SCATFACT_INLINE void AntichainRule::find_covers(size_t level, const u64* next_covers, u64* covers) {
  if (!next_covers) {
    std::fill_n(covers, kBlock, 0);
    return set_bit(covers, 0);
  }
  find_letters(level);
  size_t next = level + 1, count = cells(next), live = live_cells(band_, next), words = words_at(level),
         next_words = words_at(next);
  size_t shift = band_.highest(next) - band_.highest(level), used = (count + 63) / 64,
         room = used + 2 * kBlock;
  scratch_.assign(4 * room, 0);
  u64 *alive = scratch_.data(), *runs = alive + room, *reached = runs + room, *escapes = reached + room;
  for (size_t j = 0; j < used; ++j) alive[j] = bits_below(live, j);
  for (size_t bit = 1; bit < count; ++bit) runs[(bit - 1) / 64] |= u64{matches(next, bit)} << (bit - 1) % 64;
  for (size_t bit = 0; bit < count; ++bit) {
    // `reached` is what this member's run covers, and `escapes` are those that run up to anything else.
    u64 runs_on = -u64{matches(next, bit)}, carry = 0;
    for (size_t j = 0; bit < live && j < next_words; j += kBlock)
      block_at(reached + j) =
          (block_at(reached + j) & runs_on) | block_at(next_covers + bit * next_words + j);
    if (bit < shift) continue;
    for (size_t j = 0; j < used; ++j) {
      u64 bits = escapes[j] = closure((alive[j] & ~reached[j]) | carry, runs[j]);
      carry = (bits & runs[j]) >> 63;
    }
    const u64* same_letter = &keeps_[rank_at(level, bit - shift) * words];
    for (size_t j = 0; j < words; ++j) *covers++ = same_letter[j] & ~bits_at(escapes, shift + 64 * j);
  }
}

// Of members that cover each other, the first leads the rest, and is the one that stays.
inline SCATFACT_INLINE const u64* AntichainRule::find_moves(size_t level, const u64* covers) {
  size_t next = level + 1, count = cells(next), live = live_cells(band_, next), words = words_at(next);
  size_t shift = band_.highest(next) - band_.highest(level);
  u64* moves = cache_aligned(moves_, (count - shift) * 2 * words);
  scratch_.assign(2 * words, 0);
  u64* move = scratch_.data();
  classes_.clear();
  leaders_.clear();
  for (size_t bit = 0; bit < count; ++bit) {
    if (bit < live) {
      const u64* row = covers + bit * words;
      u32 number = classes_.intern(Key(row, words));
      if (number == leaders_.size()) leaders_.push_back(u32(bit));
      u64 leader = leaders_[number], runs_on = -u64{matches(next, bit)};
      for (size_t j = 0; j < words; j += kBlock) {
        Block is_there = Block(Block{0, 1, 2, 3} + j == leader / 64),
              stays = is_there & u64{1} << leader % 64;
        block_at(move + 2 * j) = (block_at(move + 2 * j) & runs_on) | block_at(row + j);
        block_at(move + 2 * j + kBlock) =
            (block_at(move + 2 * j + kBlock) & runs_on) | (block_at(row + j) & ~stays);
      }
    }
    if (bit < shift) continue;
    u64* stored = moves + (bit - shift) * 2 * words;
    for (size_t j = 0; j < 2 * words; j += kBlock) block_at(stored + j) = block_at(move + j);
  }
  return moves;
}

u32 AntichainRule::expand(size_t level, Buffer<Arc>& arcs) {
  const u64 *covers = covers_.at(level + 1), *moves = nullptr;
  run_hot([&]() SCATFACT_INLINE { moves = find_moves(level, covers); });
  find_letters(level);
  Step step{keeps_.data(), moves, words_at(level), (live_cells(band_, level) + 63) / 64, words_at(level + 1)};
  size_t batch_words = std::max<size_t>(kBatchWords / step.words, 1) * step.words;
  batch_arcs_.assign(1, arcs.size());
  for (size_t begin = 0; begin < states_.size(); begin += batch_words) {
    Span<u64> some(&states_[begin], std::min(batch_words, states_.size() - begin));
    Arc* room = arcs.extend(some.size() / step.words * alphabet_.size() + 1);
    arcs.resize(split(some, alphabet_, step, room) - arcs.data());
    batch_arcs_.push_back(arcs.size());
    spend(some.size() * alphabet_.size() / kBlock);
  }
  Slots::View table = slots_.reset(arcs.size() - batch_arcs_[0]);
  u32 width = 0;
  size_t batches = batch_arcs_.size() - 1;
  if (batches >= kBatchesForThreads && !crew_) crew_.emplace(kMostThreads);
  Crew alone(1);
  (batches >= kBatchesForThreads ? *crew_ : alone)
      .make_in_order(
          batches, candidates_,
          [&](size_t batch, Candidates& made) {
            Span<Arc> some(&arcs[batch_arcs_[batch]], batch_arcs_[batch + 1] - batch_arcs_[batch]);
            made.hashes.resize(some.size());
            made.states = cache_aligned(made.room, some.size() * step.target_words);
            follow(some, &states_[batch * batch_words], step, made.states, made.hashes.data());
            spend(some.size() * (12 + step.words * step.target_words / 8));
          },
          [&](size_t batch, const Candidates& made) {
            targets_.resize((width + made.hashes.size()) * step.target_words);
            width = intern(&arcs[batch_arcs_[batch]], made.hashes, made.states, targets_.data(), width,
                           step.target_words, table);
          });
  targets_.resize(width * step.target_words);
  std::swap(states_, targets_);
  return width;
}

}  // namespace scatfact
