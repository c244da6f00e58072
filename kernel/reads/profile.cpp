#include "reads/profile.hpp"

#include "reads/alignment_counts.hpp"

namespace scatfact {
namespace {

enum Column { kDeleted, kSubstituted, kInserted, kSurelyDeleted, kMaybeDeleted, kColumns };

// Calls add(place, amount) for what one read adds. Returns false, with nothing added, if Number is too small.
template <class Number, class Add>
bool add_shares(const AlignmentGraph& graph, PathCounter<Number>& counter, Add add) {
  Number count = counter.prepare(graph);
  if constexpr (std::is_same_v<Number, double>)
    if (count > 0x1p960) return false;
  if (!graph.length()) return true;
  counter.each_row(graph, [&](size_t row, const auto& edits) {
    size_t place = kColumns * std::min(row, graph.length() - 1);  // the last position takes the last gap too
    auto share = [&](Number paths) { return u64(paths / count * double(kShareUnit) + 0.5); };
    if (edits.moves & Cell::kSubstitute) add(place + kSubstituted, share(edits.substituted));
    if (edits.moves & Cell::kInsert) add(place + kInserted, share(edits.inserted));
    if (!(edits.moves & Cell::kDelete)) return;
    add(place + kDeleted, share(edits.deleted));
    add(place + kMaybeDeleted, 1);
    if (!(edits.moves & Cell::kDiagonal)) add(place + kSurelyDeleted, 1);
  });
  return true;
}

}  // namespace

PartProfile profile_part(const ReferenceIndex& index, Word reads, Word reversed, Word lengths, bool pooled) {
  PartProfile part;
  NearestSearch search(index);
  Aligner aligner;
  AlignmentGraph graph;
  PathCounter<double> counter;
  PathCounter<Huge> huge_counter;
  Buffer<u32> letters;
  Buffer<u64> pool(pooled ? kColumns * index.longest() : 0, 0);
  auto report = [&](u64 reference, u64 place, u64 amount) {
    const u64 triple[] = {reference, place, amount};
    part.sums.append({triple, 3});
  };
  size_t end = 0;
  for (size_t length : lengths) {
    end += length;
    Word forward(reads.data() + end - length, length);
    Word reverse = reversed.empty() ? Word() : Word(reversed.end() - end, length);
    Span<u32> hits = search.run(forward, reverse);
    u32 reference = hits.empty() ? PartProfile::kUnmatched : hits[0] / 2;
    part.references.push_back(hits.size() > 1 ? reference | PartProfile::kTied : reference);
    spend(length);
    if (hits.size() != 1 || !search.edits()) continue;
    part.edits += search.edits();
    aligner.align(index.letters(reference, letters), hits[0] % 2 ? reverse : forward, search.edits(), graph);
    auto add = [&](size_t place, u64 amount) {
      pooled ? void(pool[place] += amount) : report(reference, place, amount);
    };
    if (!add_shares(graph, counter, add)) add_shares(graph, huge_counter, add);
  }
  for (size_t place = 0; place < pool.size(); ++place)
    if (pool[place]) report(0, place, pool[place]);
  return part;
}

}  // namespace scatfact
