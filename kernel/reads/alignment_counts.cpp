#include "reads/alignment_counts.hpp"

namespace scatfact {

Natural count_alignments(const AlignmentGraph& graph) {
  double count = PathCounter<double>().count(graph, [](u32, double) {});
  if (count < double(kNone)) return Natural(u32(count));
  return PathCounter<Natural>().count(graph, [](u32, const Natural& paths) { spend(paths.limbs()); });
}

Buffer<u64> small_edit_counts(const AlignmentGraph& graph) {
  PathCounter<double> counter;
  if (counter.prepare(graph) * double(graph.edits) >= 0x1p53) return {};
  size_t rows = graph.length() + 1;
  Buffer<u64> counts(3 * rows, 0);
  counter.each_row(graph, [&](size_t row, const auto& edits) {
    counts[row] = u64(edits.deleted);
    counts[rows + row] = u64(edits.substituted);
    counts[2 * rows + row] = u64(edits.inserted);
  });
  return counts;
}

Buffer<u32> busy_rows(const AlignmentGraph& graph) {
  Buffer<u32> rows;
  for (u32 row = 0; row <= graph.length(); ++row)
    if (!graph.is_plain(row)) rows.push_back(row);
  return rows;
}

}  // namespace scatfact
