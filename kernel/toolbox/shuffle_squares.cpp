#include "toolbox/shuffle_squares.hpp"

#include "automaton/driver.hpp"

namespace scatfact {
namespace {

// Reads the root letter by letter. One copy of it is never behind the other, and the queue is what it has and
// the other lacks. After k letters, a queue of length l has used w[:2k-l]. All queues are suffixes of the
// letters read, so a state is the longest queue, with a mark wherever a queue starts.
class Queues {
 public:
  explicit Queues(Word w)
      : alphabet(alphabet_of(w)), w_(w.size()), cell_bits_(bit_length(alphabet.size()) + 1) {
    Buffer<u32> odd(alphabet.size(), 0);
    for (size_t p = 0; p < w.size(); ++p, spend(4)) {
      w_[p] = rank_in(alphabet, w[p]);
      odd[w_[p]] ^= 1;
    }
    counts_are_even = std::count(odd.begin(), odd.end(), 1u) == 0;
  }

  // A key is k and the number of cells, and then the cells, packed.
  static constexpr u64 kStart[] = {1, 1};
  static size_t level_of(Key state) { return state[0] >> 32; }

  // Calls visit(rank, next state, its shortest queue) for each next letter, in order.
  template <class Visit>
  void step(Key state, Visit visit) {
    size_t k = level_of(state);
    unpack(state);
    size_t longest = cells_.size() - 1;
    const u32* upcoming = &w_[2 * k - longest];  // for each cell, the next letter of w
    ranks_.clear();
    for (size_t j = 0; j <= longest; ++j)
      if (cells_[j] & 1 && (ranks_.empty() || ranks_.back() != upcoming[j])) ranks_.push_back(upcoming[j]);
    std::sort(ranks_.begin(), ranks_.end());
    ranks_.resize(std::unique(ranks_.begin(), ranks_.end()) - ranks_.begin());
    for (u32 rank : ranks_) {
      next_.resize(longest + 2);
      cells_.back() = rank << 1 | (cells_.back() & 1);
      size_t start = first_that_fits(k + 1), first = kNone, last = 0;
      u32 caught_up = 0;
      for (size_t j = start; j <= longest; ++j) {
        u32 marked = caught_up | (cells_[j] & (upcoming[j] == rank));
        next_[j] = (cells_[j] & ~u32{1}) | marked;
        caught_up = marked & (upcoming[j + 1] == cells_[j] >> 1);
        if (marked) first = std::min(first, last = j);
      }
      if ((next_.back() = caught_up)) last = longest + 1;
      if (first != kNone) visit(rank, pack(k + 1, first), longest + 1 - last);
      spend(4 * longest);
    }
  }

  const Buffer<u32> alphabet;
  bool counts_are_even;

 private:
  // The first cell whose queue embeds in the rest of w and leaves room for the rest of the root.
  size_t first_that_fits(size_t k) const {
    size_t j = cells_.size(), end = w_.size() / 2 + k, p = end;
    for (size_t used = 2 * k - 1; j && p > used;) {
      bool matches = w_[--p] == cells_[j - 1] >> 1;
      j -= matches;
      used -= matches;
    }
    spend(end - p);
    return j;
  }

  void unpack(Key state) {
    cells_.resize(u32(state[0]));
    for (size_t j = 0, word = 1, shift = 0; j < cells_.size(); ++j, shift += cell_bits_) {
      if (shift + cell_bits_ > 64) ++word, shift = 0;
      cells_[j] = u32(state[word] >> shift & ((u64{1} << cell_bits_) - 1));
    }
  }

  Key pack(size_t k, size_t first) {
    key_.clear();
    key_.push_back(u64{k} << 32 | (next_.size() - first));
    for (size_t j = first; j < next_.size();) {
      u64 word = 0;
      for (size_t shift = 0; shift + cell_bits_ <= 64 && j < next_.size(); shift += cell_bits_)
        word |= u64{next_[j++]} << shift;
      key_.push_back(word);
    }
    return key_;
  }

  Buffer<u32> w_;  // as ranks
  size_t cell_bits_;
  Buffer<u32> cells_, next_;  // a rank above a mark; the last cell is the mark of the empty queue
  Buffer<u32> ranks_;
  Buffer<u64> key_;
};

// Depth first, and short queues first: most squares have many roots, and one is enough.
class Search {
 public:
  explicit Search(Word w) : queues_(w), length_(w.size() / 2) {
    if (queues_.counts_are_even) stack_.push_back(seen_.intern(Key(Queues::kStart, 2)));
    origins_.push_back({});
  }
  bool failed() const { return stack_.empty(); }

  // Expands one state, and returns whether a root is found.
  bool step() {
    u32 parent = u32(stack_.back());
    Key state = seen_[parent];
    if (Queues::level_of(state) == length_) return true;
    size_t older = stack_.size() - 1;
    stack_.resize(older);
    queues_.step(state, [&](u32 rank, Key next, size_t shortest) {
      u32 fresh = seen_.size();
      if (seen_.intern(next) != fresh) return;
      stack_.push_back(u64{shortest} << 32 | fresh);
      origins_.push_back({parent, queues_.alphabet[rank]});
    });
    std::sort(stack_.begin() + older, stack_.end(), std::greater<>());
    return false;
  }

  // The root that the last step found.
  Buffer<u32> root() {
    Buffer<u32> letters(length_);
    u32 state = u32(stack_.back());
    for (size_t k = length_; k--; state = origins_[state].parent) letters[k] = origins_[state].letter;
    return letters;
  }

 private:
  struct Origin {
    u32 parent, letter;
  };
  Buffer<Origin> origins_;
  Queues queues_;
  size_t length_;
  Interner seen_;
  Buffer<u64> stack_;
};

}  // namespace

// An obstacle near one end is found at once from that end, and only after all else from the other.
std::optional<Buffer<u32>> shuffle_root(Word w) {
  Buffer<u32> reversed(w.size());
  std::reverse_copy(w.begin(), w.end(), reversed.begin());
  Search forward(w), backward(reversed);
  while (!forward.failed() && !backward.failed()) {
    if (forward.step()) return forward.root();
    if (!backward.step()) continue;
    Buffer<u32> root = backward.root();
    std::reverse(root.begin(), root.end());
    return root;
  }
  return {};
}

bool is_shuffle_square(Word w) { return shuffle_root(w).has_value(); }

// Depth first, in order. A state below which no root was found is never entered again.
std::pair<Buffer<u32>, size_t> first_roots(Word w, size_t count) {
  if (!is_shuffle_square(w)) return {};
  struct Visit {
    u32 state, letter;
    size_t found_before;  // SIZE_MAX until the state is entered
  };
  Queues queues(w);
  Interner seen;
  Buffer<u32> roots, root(w.size() / 2);
  Buffer<bool> barren(1, false);
  Buffer<Visit> stack(1, {seen.intern(Key(Queues::kStart, 2)), 0, SIZE_MAX});
  size_t found = 0;
  while (!stack.empty() && found < count) {
    Visit visit = stack.back();
    if (visit.found_before != SIZE_MAX || barren[visit.state]) {
      barren[visit.state] |= visit.found_before == found;
      stack.resize(stack.size() - 1);
      continue;
    }
    stack.back().found_before = found;
    size_t level = Queues::level_of(seen[visit.state]), older = stack.size();
    if (level) root[level - 1] = visit.letter;
    if (level == root.size()) {
      roots.append(root);
      ++found;
      continue;
    }
    queues.step(seen[visit.state], [&](u32 rank, Key next, size_t) {
      stack.push_back({seen.intern(next), queues.alphabet[rank], SIZE_MAX});
      if (barren.size() < seen.size()) barren.push_back(false);
    });
    std::reverse(stack.begin() + older, stack.end());
  }
  return {std::move(roots), found};
}

Automaton shuffle_roots(Word w) {
  if (!is_shuffle_square(w)) return {};
  Queues queues(w);
  return build_from_steps(Key(Queues::kStart, 2), w.size() / 2, [&](size_t, Key state, Emit& emit) {
    queues.step(state, [&](u32 rank, Key next, size_t) { emit(queues.alphabet[rank], next); });
  });
}

}  // namespace scatfact
