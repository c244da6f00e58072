#include "operations/alignment_counts.hpp"

namespace scatfact {

Natural count_alignments(const AlignmentGraph& graph) {
  double count = PathCounter<double>().count(graph, [](double) {});
  if (count < double(kNone)) return Natural(u32(count));
  return PathCounter<Natural>().count(graph, [](const Natural& paths) { spend(paths.limbs()); });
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

}  // namespace scatfact
