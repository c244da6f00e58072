#include "index/profile.hpp"

#include <map>

#include "alignments/alignment_counts.hpp"

namespace scatfact {
namespace {

using Amount = std::int64_t;
using Amounts = PartProfile::Amounts;
using Letters = std::pair<u32, u32>;

enum Column { kDeleted, kSubstituted, kInserted, kSurelyDeleted, kMaybeDeleted, kMoreCovered, kColumns };

Amount in_units(double share) { return Amount(share * double(kShareUnit) + 0.5); }

// The runs of one kind of gap in the alignments of a read. If there are T(L) places where L gaps follow each
// other, then T(L) - 2 T(L + 1) + T(L + 2) runs have exactly that length.
template <class Number>
class Runs {
 public:
  void start(const AlignmentGraph& graph) {
    gaps_.resize(graph.cells.size());
    places_.clear();
  }
  // The moves must come from the last to the first.
  void add(const AlignmentGraph& graph, const typename PathCounter<Number>::Move& move) {
    Gap& gap = gaps_[move.from.cell] = {move.after, 0, 0};
    if (const u32 next = graph.follow(move.from, move.meaning).cell; graph.cells[next].moves(move.meaning))
      gap = {move.after, gaps_[next].after / move.after, next};
    size_t length = 0;
    double share = move.before * move.after / move.whole;
    // Smaller shares are far below a unit even in their sum.
    for (const Gap* at = &gap; share >= 0x1p-64; share *= at->onward, at = &gaps_[at->next]) {
      if (length == places_.size()) places_.push_back(0);
      places_[length++] += share;
    }
    if (length > 8) spend(length);
  }
  void finish(Amounts& by_length) const {
    auto places = [&](size_t length) { return length <= places_.size() ? places_[length - 1] : 0; };
    while (by_length.size() <= places_.size()) by_length.push_back(0);
    for (size_t length = 1; length <= places_.size(); ++length)
      by_length[length] +=
          in_units(std::max(0.0, places(length) - 2 * places(length + 1) + places(length + 2)));
  }

 private:
  struct Gap {
    Number after;   // the paths after it
    double onward;  // the share of them that start with another gap,
    u32 next;       // and its cell
  };
  Vector<Gap> gaps_;  // by cell
  Buffer<double> places_;
};

template <class Number>
struct Counters {
  PathCounter<Number> paths;
  Runs<Number> deletions, insertions;
};

class Profiler {
 public:
  Profiler(const ReferenceIndex& index, bool pooled)
      : index_(index), aligner_(index.rules), pool_(pooled ? kColumns * index.longest : 0, 0) {}

  // Returns false, with nothing added, for a fragment that may owe its place to wildcards.
  bool add_read(u32 reference, Word read, size_t edits, Diagonals ends) {
    reference_ = reference;
    length_ = index_.texts[reference].size();
    const Wildcards wildcards = index_.rules.wildcards;
    const bool skips = index_.rules.free_ends == FreeEnds::kReference, aligns = length_ && (edits || skips);
    Word w = aligns || !wildcards.empty() ? index_.letters(reference, letters_) : Word();
    if (skips) w = part_reached(w, read.size(), edits, ends);
    skipped_.assign(skips ? w.size() : 0, 0);
    if (aligns) {
      aligner_.align(w, read, edits, graph_);
      if (skips && !wildcards.empty() && index_.rests_on_wildcards(read.size(), looseness_met(w), edits))
        return false;
      if (!add_shares(w, read, small_)) add_shares(w, read, huge_);
    }
    part.edits += edits;
    part.perfect += !edits;
    for (size_t i = 0; !wildcards.empty() && i < w.size(); ++i)
      if (wildcards.looseness(w[i]) == 1) part.wild += kShareUnit - (skips ? skipped_[i] : 0);
    Amount covered = 0;
    auto cover = [&](size_t i, Amount now) {
      if (now != covered && start_ + i < (pool_.empty() ? length_ : index_.longest))
        add(start_ + i, kMoreCovered, now - std::exchange(covered, now));
    };
    for (size_t i = 0; i < skipped_.size(); ++i) cover(i, kShareUnit - skipped_[i]);
    if (!skips && length_) cover(0, kShareUnit);
    cover(skips ? w.size() : length_, 0);
    return true;
  }

  void finish() {
    for (size_t place = 0; place < pool_.size(); ++place)
      if (pool_[place]) append(part.positions, 0, Amount(place), pool_[place]);
    for (auto [letters, shares] : substitutions_)
      append(part.substitutions, letters.first, letters.second, shares);
  }

  PartProfile part;

 private:
  static void append(Amounts& triples, Amount first, Amount second, Amount third) {
    const Amount triple[] = {first, second, third};
    triples.append({triple, 3});
  }

  // The factor of the reference in which all best alignments of a fragment lie. Sets `start_`.
  Word part_reached(Word w, size_t letters, size_t edits, Diagonals ends) {
    if (w.empty()) return start_ = 0, w;
    start_ = size_t(std::clamp(ends.low - int(edits), 0, int(w.size()) - 1));
    return {&w[start_], std::max(size_t(ends.high + int(letters)), start_ + 1) - start_};
  }

  // Summed over the letters of w that the first best alignment pairs with one of the read.
  double looseness_met(Word w) const {
    double sum = 0;
    AlignmentGraph::Place place{0, 0};
    while (const u32 move = first_move(graph_.cells[place.cell].moves())) {
      if (move & Cell::kDiagonal) sum += index_.rules.wildcards.looseness(w[place.row]);
      place = graph_.follow(place, move);
    }
    return sum;
  }

  void add(size_t position, Column column, Amount amount) {
    const size_t place = kColumns * position + column;
    if (!pool_.empty())
      pool_[place] += amount;
    else if (amount)
      append(part.positions, reference_, Amount(place), amount);
  }

  // Returns false, with nothing added, if Number is too small.
  template <class Number>
  bool add_shares(Word w, Word read, Counters<Number>& counters) {
    [[maybe_unused]] const Vector<Number>& wholes = counters.paths.prepare(graph_);
    if constexpr (std::is_same_v<Number, double>)
      if (*std::max_element(wholes.begin(), wholes.end()) > 0x1p960) return false;
    counters.deletions.start(graph_);
    counters.insertions.start(graph_);
    struct Row {
      Number deleted{}, substituted{}, inserted{}, skipped{};
      u32 moves = 0;
    } row;
    auto add_move = [&](const auto& move) {
      row.moves |= move.meaning;
      if (move.meaning & (u32{Cell::kMatch} | Cell::kClip)) return;
      const Number paths = move.before * move.after;
      if (move.meaning == Cell::kSkip) row.skipped += paths;
      if (move.meaning == Cell::kDelete) row.deleted += paths, counters.deletions.add(graph_, move);
      if (move.meaning == Cell::kInsert) row.inserted += paths, counters.insertions.add(graph_, move);
      if (move.meaning != Cell::kSubstitute) return;
      row.substituted += paths;
      substitutions_of({w[move.from.row], read[graph_.column(graph_.cells[move.from.cell])]}) +=
          in_units(paths / move.whole);
    };
    counters.paths.each_move(graph_, add_move, [&](size_t i, const Number& whole) {
      const size_t position = std::min(start_ + i, length_ - 1);  // the last position takes the last gap too
      if (row.moves & Cell::kSkip) skipped_[i] = in_units(row.skipped / whole);
      if (row.moves & Cell::kSubstitute) add(position, kSubstituted, in_units(row.substituted / whole));
      if (row.moves & Cell::kInsert) add(position, kInserted, in_units(row.inserted / whole));
      if (row.moves & Cell::kDelete) {
        add(position, kDeleted, in_units(row.deleted / whole));
        add(position, kMaybeDeleted, 1);
        add(position, kSurelyDeleted, !(row.moves & (u32{Cell::kDiagonal} | Cell::kSkip)));
      }
      row = {};
    });
    counters.deletions.finish(part.deletion_lengths);
    counters.insertions.finish(part.insertion_lengths);
    return true;
  }

  // A search of the map is slow, and there are few pairs: those of DNA each get a place in `recent_`.
  Amount& substitutions_of(Letters letters) {
    auto*& entry = recent_[letters.first % 8 * 8 + letters.second % 8];
    if (!entry || entry->first != letters) entry = &*substitutions_.try_emplace(letters).first;
    return entry->second;
  }

  const ReferenceIndex& index_;
  Aligner aligner_;
  AlignmentGraph graph_;
  Counters<double> small_;
  Counters<Huge> huge_;
  u32 reference_ = 0;
  size_t length_ = 0, start_ = 0;  // of the reference, and of the part of it that is aligned
  Buffer<u32> letters_;
  Amounts pool_, skipped_;
  std::map<Letters, Amount, std::less<>, ChargedAllocator<std::pair<const Letters, Amount>>> substitutions_;
  std::pair<const Letters, Amount>* recent_[64] = {};
};

}  // namespace

PartProfile profile_part(const ReferenceIndex& index, Reads reads, bool pooled) {
  Profiler profiler(index, pooled);
  const std::unique_ptr<Search> search = search_in(index);
  reads.each([&](u32, Word forward, Word reverse) {
    const Span<u32> hits = search->nearest(forward, reverse);
    u32 reference = hits.empty() ? PartProfile::kUnmatched : hits[0] / 2;
    if (hits.size() == 1 &&
        !profiler.add_read(reference, hits[0] % 2 ? reverse : forward, search->edits(), search->ends()))
      reference = PartProfile::kUnmatched;
    profiler.part.references.push_back(hits.size() > 1 ? reference | PartProfile::kTied : reference);
    return true;
  });
  profiler.finish();
  return std::move(profiler.part);
}

}  // namespace scatfact
