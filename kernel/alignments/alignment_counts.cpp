#include "alignments/alignment_counts.hpp"

namespace scatfact {
namespace {

Natural exactly(Natural number) { return number; }
Natural exactly(u64 number) {
  return number < kNone ? Natural(u32(number)) : Natural::from_words({&number, 1});
}
Natural exactly(double number) { return exactly(u64(number)); }

bool are_exact(const Vector<double>& wholes, size_t times) {
  return *std::max_element(wholes.begin(), wholes.end()) * double(times) < 0x1p53;
}

template <class Number>
EditCounts sum_by_row(const AlignmentGraph& graph, PathCounter<Number>& counter, u32 kind) {
  EditCounts counts;
  Number part{};
  bool occurs = false;
  auto add = [&](const auto& move) {
    if (move.meaning != kind) return;
    Number paths = move.before;
    part += paths *= move.after;
    occurs = true;
  };
  counter.each_move(graph, add, [&](u32 row, const Number& whole) {
    if (!std::exchange(occurs, false)) return;
    counts.rows.push_back(row);
    counts.parts.push_back(exactly(std::exchange(part, Number())));
    counts.wholes.push_back(exactly(whole));
  });
  return counts;
}

}  // namespace

Natural count_alignments(const AlignmentGraph& graph, PathCounter<double>& counter) {
  Natural product(1);
  const Vector<double>& wholes = counter.count(graph, [](u32, double) {});
  if (are_exact(wholes, 1)) {
    u64 factor = 1;
    for (double whole : wholes) {
      if (double(factor) * whole > 0x1p63) product *= exactly(std::exchange(factor, 1));
      factor *= u64(whole);
    }
    return product *= exactly(factor);
  }
  PathCounter<Natural> exact;
  for (const Natural& whole : exact.count(graph, [](u32, const Natural& paths) { spend(paths.limbs()); }))
    product *= whole;
  return product;
}

EditCounts edit_counts(const AlignmentGraph& graph, u32 move) {
  if (PathCounter<double> counter; are_exact(counter.prepare(graph), graph.edits + 1))
    return sum_by_row(graph, counter, move);
  PathCounter<Natural> counter;
  counter.prepare(graph);
  return sum_by_row(graph, counter, move);
}

}  // namespace scatfact
