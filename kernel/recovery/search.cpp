// Reads the unknown word letter by letter. A run is one way to split what is known of w into a prefix of u
// and a prefix of a complement; its depth is the length of the latter. The state holds:
// - the tree of S's prefixes with a mark where a run stands. Every word of S needs a mark on its path. Equal
//   subtrees are stored once, and only those below the first mark of each path are kept.
// - the least depth of a stray run, one whose complement is no prefix in S. No stray run may finish.
#include "recovery/search.hpp"

#include "automaton/driver.hpp"

namespace scatfact {
namespace {

// A subtree with a mark in it. Its key is a header and then, for each arc of its state, a subtree or kNone.
struct Node {
  Key key;
  static u64 header(u32 depth, u32 state, bool marked) {
    return u64{depth} << 33 | u64{marked} << 32 | state;
  }
  u32 depth() const { return u32(key[0] >> 33); }
  u32 state() const { return u32(key[0]); }
  bool marked() const { return key[0] >> 32 & 1; }
  Key children() const { return {key.data() + 1, key.size() - 1}; }
};

class Recovery {
 public:
  Recovery(Word given, bool finding_word, const Automaton& S, bool exact, const Automaton* candidates)
      : given_(given),
        finding_word_(finding_word),
        S_(S),
        exact_(exact),
        candidates_(candidates),
        length_(finding_word ? given.size() + S.length : given.size() - S.length) {}

  Automaton solve() {
    Moved first = move({0, 0, kNone, true}, 0);
    begin_state();
    if (!add_roots(first.node) || !end_state(0, first.stray)) return {};
    return build_from_steps(key_, length_, [&](size_t level, Key state, Emit& emit) {
      if (read_ == level) {
        ++read_;
        std::swap(nodes_, next_nodes_);
        next_nodes_->clear();
        tasks_.clear();
        moved_.clear();
        seen_.clear();
      }
      if (candidates_) {
        for (Arc arc : candidates_->arcs_of(level, u32(state[0] >> 32)))
          if (step(state, arc.letter(), arc.target)) emit(arc.letter(), key_);
      } else {
        for (u32 letter : possible_letters(u32(state[1])))
          if (step(state, letter, 0)) emit(letter, key_);
      }
    });
  }

 private:
  struct Task {
    u32 depth, state, node;
    bool entered;  // whether a run comes down from the parent
  };
  struct Moved {
    u32 node, stray;
  };
  struct Frame {
    Task task;
    u32 number, passed_letter, stray;
    size_t key_start;
    Span<Arc> arcs;
  };

  Node node(u32 number) const { return {(*nodes_)[number]}; }

  // The letter that lets a run keep its depth, or kNone.
  u32 staying_letter(size_t depth) const {
    size_t at = finding_word_ ? read_ - 1 - depth : read_ - 1 + depth;
    return at < given_.size() ? given_[at] : kNone;
  }

  // The letters that keep a mark on one path, which every solution must.
  Word possible_letters(u32 number) {
    letters_.clear();
    while (number != kNone) {
      Node at = node(number);
      if (at.marked() && staying_letter(at.depth()) != kNone) letters_.push_back(staying_letter(at.depth()));
      if (at.depth() == S_.length) break;
      if (at.marked() && finding_word_) letters_.push_back(S_.arcs_of(at.depth(), at.state())[0].letter());
      number = u32(at.children()[0]);
    }
    std::sort(letters_.begin(), letters_.end());
    return {letters_.data(), size_t(std::unique(letters_.begin(), letters_.end()) - letters_.begin())};
  }

  // Leaves the next state in `key_`, or returns false.
  bool step(Key state, u32 letter, u32 candidate) {
    u32 stray = u32(state[0]);
    if (stray != kNone && finding_word_) stray += staying_letter(stray) != letter;
    if (!finding_word_)
      while (stray <= S_.length && staying_letter(stray) != letter) ++stray;
    begin_state();
    for (u64 root : Key(state.data() + 1, state.size() - 1)) {
      Moved moved = move({node(u32(root)).depth(), node(u32(root)).state(), u32(root), false}, letter);
      if (!add_roots(moved.node)) return false;
      stray = std::min(stray, moved.stray);
    }
    return end_state(candidate, stray);
  }

  void begin_state() {
    key_.resize(1);
    deepest_root_ = 0;
    ++visit_;
  }

  // Adds the first marked nodes below this one. Returns false if a path has none.
  bool add_roots(u32 number) {
    pending_.clear();
    pending_.push_back(number);
    while (!pending_.empty()) {
      number = pending_.back();
      pending_.resize(pending_.size() - 1);
      if (number == kNone) return false;
      while (seen_.size() <= number) seen_.push_back(0);
      if (std::exchange(seen_[number], visit_) == visit_) continue;
      Node at{(*next_nodes_)[number]};
      if (at.marked()) {
        key_.push_back(number);
        deepest_root_ = std::max(deepest_root_, at.depth());
      } else {
        for (u64 child : at.children()) pending_.push_back(u32(child));
        spend(at.key.size());
      }
    }
    return true;
  }

  bool end_state(u32 candidate, u32 stray) {
    // A stray run that is no deeper than all runs of some word of S finishes whenever that word does.
    if (exact_ && stray <= deepest_root_) return false;
    key_[0] = u64{candidate} << 32 | (exact_ && stray <= S_.length ? stray : kNone);
    std::sort(key_.begin() + 1, key_.end());
    return true;
  }

  // The subtree after one more letter, by a depth-first walk that remembers its results for the level.
  Moved move(Task task, u32 letter) {
    Moved result;
    if (!open(task, letter, result)) return result;
    while (true) {
      Frame& frame = frames_.back();
      size_t child = keys_.size() - frame.key_start - 1;
      if (child < frame.arcs.size()) {
        Arc arc = frame.arcs[child];
        u32 old = frame.task.node == kNone ? kNone : u32(node(frame.task.node).children()[child]);
        if (open({frame.task.depth + 1, arc.target, old, arc.letter() == frame.passed_letter}, letter,
                 result))
          continue;
      } else {
        result = close(frame);
        frames_.resize(frames_.size() - 1);
        if (frames_.empty()) return result;
      }
      keys_.push_back(result.node);
      frames_.back().stray = std::min(frames_.back().stray, result.stray);
    }
  }

  // Pushes a frame for the task, or else sets its result and returns false.
  bool open(Task task, u32 letter, Moved& result) {
    result = {kNone, kNone};
    if (task.node == kNone && !task.entered) return false;
    u64 key[] = {u64{task.node} << 32 | letter << 1 | task.entered,
                 Node::header(task.depth, task.state, false)};
    u32 number = tasks_.intern(Key(key, 2));
    if (number < moved_.size()) {
      result = moved_[number];
      return false;
    }
    moved_.extend(1);
    bool was_marked = task.node != kNone && node(task.node).marked(), is_leaf = task.depth == S_.length;
    bool marked = task.entered || (was_marked && staying_letter(task.depth) == letter);
    Frame frame{task, number, kNone, kNone, keys_.size(), {}};
    if (!is_leaf) {
      frame.arcs = S_.arcs_of(task.depth, task.state);
      if (finding_word_ ? was_marked : marked) {
        frame.passed_letter = finding_word_ ? letter : given_[read_ + task.depth];
        if (S_.follow(task.depth, task.state, frame.passed_letter) == kNone) frame.stray = task.depth + 1;
      }
    }
    frames_.push_back(frame);
    keys_.push_back(Node::header(task.depth, task.state, marked && (is_leaf || read_ < length_)));
    return true;
  }

  Moved close(const Frame& frame) {
    Node made{Key(&keys_[frame.key_start], keys_.size() - frame.key_start)};
    bool has_mark = made.marked();
    for (u64 child : made.children()) has_mark |= child != kNone;
    Moved result{has_mark ? next_nodes_->intern(made.key) : kNone, frame.stray};
    keys_.resize(frame.key_start);
    spend(8 * made.key.size());
    return moved_[frame.number] = result;
  }

  Word given_;
  bool finding_word_;
  const Automaton& S_;
  bool exact_;
  const Automaton* candidates_;
  size_t length_, read_ = 0;  // letters of the unknown word: in all, and with the one being read

  Interner interners_[2], *nodes_ = &interners_[0], *next_nodes_ = &interners_[1];
  Interner tasks_;
  Buffer<Moved> moved_;  // of each task
  Buffer<Frame> frames_;
  Buffer<u64> keys_;  // of the open frames, as far as they are known

  Buffer<u64> key_;  // of the next state: the candidates' state and the stray depth, then the roots
  Buffer<u64> seen_;
  Buffer<u32> pending_, letters_;
  u64 visit_ = 0;
  u32 deepest_root_ = 0;
};

}  // namespace

Automaton recover(Word given, bool finding_word, const Automaton& S, bool exact,
                  const Automaton* candidates) {
  return Recovery(given, finding_word, S, exact, candidates).solve();
}

}  // namespace scatfact
