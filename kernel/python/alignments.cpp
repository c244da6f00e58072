#include "python/glue.hpp"
#include "reads/alignment_counts.hpp"
#include "reads/profile.hpp"

namespace scatfact {
namespace {

struct CountedGraph : AlignmentGraph {
  Natural count;
};

std::optional<CountedGraph> align(Word w, Word read, size_t most) {
  CountedGraph graph;
  if (!Aligner().align(w, read, most, graph)) return {};
  graph.count = count_alignments(graph);
  return graph;
}

std::pair<size_t, Buffer<u32>> nearest(const ReferenceIndex& index, Word read, Word reverse) {
  NearestSearch search(index);
  Buffer<u32> hits;
  hits.append(search.run(read, reverse));
  return {search.edits(), std::move(hits)};
}

}  // namespace

static Bindings bindings([](nb::module_& module) {
  using Graph = CountedGraph;
  nb::class_<Graph>(module, "AlignmentGraph")
      .def_ro("edits", &Graph::edits)
      .def_ro("count", &Graph::count)
      .def_ro("cells", &Graph::cells)
      .def_ro("starts", &Graph::starts)
      .def("small_edit_counts",
           [](const Graph& graph, const Budget& budget) {
             return run(budget, [&] { return small_edit_counts(graph); });
           })
      .def("busy_rows", [](const Graph& graph,
                           const Budget& budget) { return run(budget, [&] { return busy_rows(graph); }); })
      .def("lost_letters", [](const Graph& graph, const Budget& budget, Word w) {
        return run(budget, [&] { return lost_letters(graph, w); });
      });
  module.def("align", budgeted(align));
  nb::class_<CigarCursor>(module, "CigarCursor")
      .def(nb::init<const Graph&>(), nb::keep_alive<1, 2>())
      .def("take", [](CigarCursor& cursor, const Budget& budget, size_t count) {
        return run(budget, [&] { return cursor.take(count); });
      });
  nb::class_<ReferenceIndex>(module, "ReferenceIndex")
      .def("__init__", [](ReferenceIndex* index, const Budget& budget,
                          size_t max_edits) { run(budget, [&] { new (index) ReferenceIndex(max_edits); }); })
      .def("add", [](ReferenceIndex& index, const Budget& budget, Word words,
                     Word lengths) { run(budget, [&] { index.add(words, lengths); }); })
      .def("finish",
           [](ReferenceIndex& index, const Budget& budget) { run(budget, [&] { index.finish(); }); });
  module.def("nearest", budgeted(nearest));
  nb::class_<PartProfile>(module, "PartProfile")
      .def_ro("references", &PartProfile::references)
      .def_ro("edits", &PartProfile::edits)
      .def_ro("sums", &PartProfile::sums);
  module.def("profile_part", budgeted(profile_part));
  module.attr("SHARE_UNIT") = kShareUnit;
});

}  // namespace scatfact
