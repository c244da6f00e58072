#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>

#include "alignments/sam.hpp"
#include "counting/pair_summary.hpp"
#include "python/glue.hpp"

namespace scatfact {
namespace {

// The embeddings, sizes and multiplicities; the most frequent complements, end to end, and where each ends.
// A pair that is left undone has one embedding and size 0.
using Columns = std::tuple<Buffer<u64>, Buffer<u64>, Buffer<u64>, Buffer<u32>, Buffer<u64>>;

Columns quick_summaries(const std::vector<Word>& ws, Word us, Word lengths) {
  Columns columns;
  auto& [embeddings, sizes, multiplicities, complements, ends] = columns;
  QuickSummarizer summarizer;
  for (size_t row = 0, start = 0; row < ws.size(); start += lengths[row++]) {
    Summary summary =
        summarizer.summarize(ws[row], {us.data() + start, lengths[row]}).value_or(Summary{1, 0, 0});
    embeddings.push_back(summary.embeddings);
    sizes.push_back(summary.size);
    multiplicities.push_back(summary.multiplicity);
    if (summary.size) complements.append(summarizer.most_frequent());
    ends.push_back(complements.size());
  }
  return columns;
}

}  // namespace

static Bindings bindings([](nb::module_& module) {
  module.def("quick_summaries", budgeted(quick_summaries));
  module.def("sam_alignment", sam_alignment);
});

}  // namespace scatfact
