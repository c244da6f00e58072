#include "recovery/marked_trees.hpp"

namespace scatfact {

void MarkedTrees::begin_letter() {
  ++read_;
  std::swap(before_, after_);
  after_->clear();
  unmarked_.clear();
  last_answer_.assign(before_->size(), kNone);
  answers_.clear();
}

// The number of the answer for this subtree and letter, which is added if it is new.
inline u32 MarkedTrees::find_answer(Subtree subtree, u32 letter) {
  u32 list = subtree.before, question = letter << 1 | subtree.entered;
  if (list == kNone) {
    u64 header = MarkedTree::header(subtree.depth, subtree.state, false);
    list = before_->size() + unmarked_.intern(Key(&header, 1));
    if (list == last_answer_.size()) last_answer_.push_back(kNone);
    question = 0;  // the letter only matters to marks that were there
  }
  for (u32 number = last_answer_[list]; number != kNone; number = answers_[number].earlier)
    if (answers_[number].question == question) return number;
  Answer& answer = *answers_.extend(1);
  answer.question = question;
  answer.earlier = last_answer_[list];
  return last_answer_[list] = u32(answers_.size() - 1);
}

// Pushes a frame for the subtree. If its result is known, sets that instead and returns false.
SCATFACT_INLINE inline bool MarkedTrees::open(Subtree subtree, u32 letter, Moved& result) {
  auto [depth, state, old, entered] = subtree;
  result = {kNone, kNone};
  if (old == kNone && !entered) return false;
  u32 known = u32(answers_.size()), number = find_answer(subtree, letter);
  if (number < known) {
    result = answers_[number].result;
    return false;
  }
  bool was_marked = old != kNone && before(old).marked(), is_leaf = depth == S_.length;
  bool marked = entered || (was_marked && deleted_letter(depth) == letter);
  // Filled in place: copying a frame that was just written stalls the processor.
  Frame& frame = *frames_.extend(1);
  frame.depth = depth;
  frame.before = old;
  frame.number = number;
  frame.kept_letter = frame.stray = kNone;
  frame.key_start = keys_.size();
  frame.arcs = S_.arcs_of(depth, state);
  // A letter of w may be kept. After a letter of u, any number of w's next letters may.
  if (!is_leaf && (problem_.finding_word ? was_marked : marked)) {
    frame.kept_letter = problem_.finding_word ? letter : problem_.given[read_ + depth];
    if (S_.follow(depth, state, frame.kept_letter) == kNone) frame.stray = depth + 1;
  }
  keys_.push_back(MarkedTree::header(depth, state, marked && (is_leaf || read_ < length_)));
  return true;
}

inline MarkedTrees::Moved MarkedTrees::close(const Frame& frame) {
  MarkedTree made{Key(&keys_[frame.key_start], keys_.size() - frame.key_start)};
  bool has_mark = made.marked();
  for (u64 child : made.children()) has_mark |= child != kNone;
  Moved result{has_mark ? after_->intern(made.key) : kNone, frame.stray};
  keys_.resize(frame.key_start);
  constexpr size_t kFitInCache = 1 << 15;
  allowance_.use((answers_.size() < kFitInCache ? 8 : 32) * made.key.size());
  return answers_[frame.number].result = result;
}

// Depth first, with frames of its own, since a tree can be deeper than the stack.
MarkedTrees::Moved MarkedTrees::walk(Subtree root, u32 letter) {
  Moved result;
  if (!open(root, letter, result)) return result;
  while (true) {
    Frame& frame = frames_.back();
    size_t child = keys_.size() - frame.key_start - 1;
    if (child < frame.arcs.size()) {
      Arc arc = frame.arcs[child];
      u32 old = frame.before == kNone ? kNone : u32(before(frame.before).children()[child]);
      if (open({frame.depth + 1, arc.target, old, arc.letter() == frame.kept_letter}, letter, result))
        continue;
    } else {
      result = close(frame);
      frames_.resize(frames_.size() - 1);
      if (frames_.empty()) return result;
    }
    keys_.push_back(result.tree);
    frames_.back().stray = std::min(frames_.back().stray, result.stray);
  }
}

}  // namespace scatfact
