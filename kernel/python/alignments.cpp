#include "alignments/alignment_counts.hpp"
#include "index/profile.hpp"
#include "python/glue.hpp"

namespace scatfact {
namespace {

struct CountedGraph : AlignmentGraph {
  Natural count;
};

std::optional<CountedGraph> align(Word w, Word read, size_t most, Rules rules) {
  CountedGraph graph;
  if (!Aligner(rules).align(w, read, most, graph)) return {};
  PathCounter<double> counter;
  graph.count = count_alignments(graph, counter);
  return graph;
}

// The paths of a row's stretch that make the edit, times the paths of all other stretches.
nb::list counts_by_position(const CountedGraph& graph, const Budget& budget, u32 move) {
  const EditCounts counts = run(budget, [&] { return edit_counts(graph, move); });
  const size_t positions = graph.length() + (move == Cell::kInsert);
  budget.account->charge(8 * (2 * positions + counts.rows.size() * (graph.count.limbs() + 4)));
  nb::list zero;
  zero.append(0);
  const nb::list list = nb::borrow<nb::list>(zero * nb::cast(positions));
  nb::object total = nb::cast(graph.count), others;
  for (size_t r = 0; r < counts.rows.size(); ++r) {
    if (!r || counts.wholes[r].compare(counts.wholes[r - 1]))
      others = total.floor_div(nb::cast(counts.wholes[r]));
    list[size_t{counts.rows[r]}] = others * nb::cast(counts.parts[r]);
    if (r % 64 == 63) budget.check();
  }
  return list;
}

void bind_alignments(nb::module_& module) {
  using Graph = CountedGraph;
  nb::class_<Rules>(module, "Rules")
      .def(
          "__init__",
          [](Rules* rules, int free_ends, bool fewest_gaps, std::optional<u32> wildcard, bool iupac) {
            new (rules) Rules{FreeEnds(free_ends), fewest_gaps, {wildcard.value_or(kNone), iupac}};
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
      .def("stands_for",
           [](Rules rules, u32 ours, u32 theirs) { return rules.wildcards.stands_for(ours, theirs); });
  nb::class_<Graph>(module, "AlignmentGraph")
      .def_ro("edits", &Graph::edits)
      .def_ro("count", &Graph::count)
      .def("edit_counts", counts_by_position)
      .def("lost_letters", [](const Graph& graph, const Budget& budget, Word w) {
        return run(budget, [&] { return lost_letters(graph, w); });
      });
  module.def("align", budgeted(align));
  nb::class_<CigarCursor>(module, "CigarCursor")
      .def(nb::init<const Graph&>(), nb::keep_alive<1, 2>())
      .def("take", [](CigarCursor& cursor, const Budget& budget, size_t count) {
        return run(budget, [&] {
          Buffer<char> lines;
          cursor.take(count, lines);
          return lines;
        });
      });
}

// A method of the index that takes a budget, the three fields of Reads, and the function's other arguments.
template <class Result, class... Arguments>
auto on_reads(Result (*function)(const ReferenceIndex&, Reads, Arguments...)) {
  return [function](const ReferenceIndex& index, const Budget& budget, Word letters, Word reversed,
                    Word lengths, Arguments... arguments) {
    return run(budget, [&] { return function(index, {letters, reversed, lengths}, arguments...); });
  };
}

std::pair<size_t, Buffer<u32>> nearest(const ReferenceIndex& index, const Budget& budget, Word read,
                                       Word reverse) {
  return run(budget, [&] {
    const std::unique_ptr<Search> search = search_in(index);
    Buffer<u32> hits;
    hits.append(search->nearest(read, reverse));
    return std::pair(search->edits(), std::move(hits));
  });
}

void bind_index(nb::module_& module) {
  nb::class_<ReferenceIndex>(module, "ReferenceIndex")
      .def("__init__",
           [](ReferenceIndex* index, const Budget& budget, size_t max_edits, size_t percent, Rules rules) {
             run(budget, [&] { new (index) ReferenceIndex(max_edits, percent, rules); });
           })
      .def("add", [](ReferenceIndex& index, const Budget& budget, Word words,
                     Word lengths) { run(budget, [&] { index.add(words, lengths); }); })
      .def("finish",
           [](ReferenceIndex& index, const Budget& budget) { run(budget, [&] { index.finish(); }); })
      .def_ro("size", &ReferenceIndex::bytes)
      .def("containing", on_reads(containing))
      .def("nearest", nearest)
      .def("aligned", on_reads(aligned))
      .def("profile", on_reads(profile_part));
  nb::class_<Placements>(module, "Placements")
      .def_ro("reads", &Placements::reads)
      .def_ro("references", &Placements::references)
      .def_ro("reverse", &Placements::reverse)
      .def_ro("edits", &Placements::edits)
      .def_ro("counts", &Placements::counts)
      .def_ro("cigars", &Placements::cigars)
      .def_ro("leads", &Placements::leads);
  nb::class_<PartProfile>(module, "PartProfile")
      .def_ro("references", &PartProfile::references)
      .def_ro("edits", &PartProfile::edits)
      .def_ro("perfect", &PartProfile::perfect)
      .def_ro("wild", &PartProfile::wild)
      .def_ro("positions", &PartProfile::positions)
      .def_ro("substitutions", &PartProfile::substitutions)
      .def_ro("deletion_lengths", &PartProfile::deletion_lengths)
      .def_ro("insertion_lengths", &PartProfile::insertion_lengths);
  module.attr("SHARE_UNIT") = kShareUnit;
}

}  // namespace

static Bindings bindings([](nb::module_& module) {
  bind_alignments(module);
  bind_index(module);
});

}  // namespace scatfact
