#include "index/placement.hpp"

#include "alignments/alignment_counts.hpp"
#include "index/free_search.hpp"
#include "index/nearest.hpp"

namespace scatfact {
namespace {

void add_rows(Placements& rows, u32 read, Span<u32> hits) {
  auto add = [&](u32 reference, bool reverse) {
    rows.reads.push_back(read);
    rows.references.push_back(reference);
    rows.reverse.push_back(reverse);
  };
  if (hits.empty()) add(kNone, false);
  for (u32 hit : hits) add(hit / 2, hit % 2);
}

}  // namespace

std::unique_ptr<Search> search_in(const ReferenceIndex& index) {
  if (index.rules.free_ends == FreeEnds::kNeither) return std::make_unique<NearestSearch>(index);
  return std::make_unique<FreeSearch>(index);
}

Placements containing(const ReferenceIndex& index, Reads reads, size_t most_rows) {
  Placements rows;
  NearestSearch search(index);
  reads.each([&](u32 number, Word forward, Word reverse) {
    add_rows(rows, number, search.containing(forward, reverse));
    return rows.reads.size() < most_rows;
  });
  return rows;
}

Placements aligned(const ReferenceIndex& index, Reads reads, size_t most_lead) {
  Placements rows;
  const std::unique_ptr<Search> search = search_in(index);
  Aligner aligner(index.rules);
  AlignmentGraph graph;
  PathCounter<double> counter;
  Buffer<u32> letters;
  reads.each([&](u32 number, Word forward, Word reverse) {
    const Span<u32> hits = search->nearest(forward, reverse);
    add_rows(rows, number, hits);
    if (hits.empty()) rows.edits.push_back(0), rows.counts.emplace_back(), rows.cigars.push_back('\n');
    for (u32 hit : hits) {
      rows.edits.push_back(u32(search->edits()));
      aligner.align(index.letters(hit / 2, letters), hit % 2 ? reverse : forward, search->edits(), graph);
      rows.counts.push_back(count_alignments(graph, counter));
      CigarCursor(graph).take(1, rows.cigars);
    }
    if (!most_lead) return true;
    const bool is_repeated = index.rules.free_ends == FreeEnds::kReference &&
                             size_t(search->ends().high - search->ends().low) > 2 * search->edits();
    const bool is_unique = hits.size() == 1 && !is_repeated;
    const u32 lead = is_unique ? u32(search->lead(most_lead)) : 0;
    while (rows.leads.size() < rows.reads.size()) rows.leads.push_back(lead);
    return true;
  });
  return rows;
}

}  // namespace scatfact
