#include "automaton/algebra.hpp"
#include "automaton/ranker.hpp"
#include "python/glue.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  nb::class_<Automaton>(module, "Automaton")
      .def(nb::init<>())
      .def_ro("length", &Automaton::length)
      .def_ro("size", &Automaton::size)
      .def_ro("arcs", &Automaton::arcs)
      .def_prop_ro("states", &Automaton::states)
      .def("accepts", accepts)
      .def("equals", equal);
  nb::class_<Cursor>(module, "Cursor")
      .def(nb::init<const Automaton&, bool>(), nb::keep_alive<1, 2>())
      .def("take", [](Cursor& cursor, const Budget& budget,
                      size_t count) { return run(budget, [&] { return cursor.take(count); }); })
      .def("take_lines", [](Cursor& cursor, const Budget& budget, size_t count) {
        return run(budget, [&] { return cursor.take_lines(count); });
      });
  nb::class_<Ranker>(module, "Ranker")
      .def(
          "__init__",
          [](Ranker* ranker, const Budget& budget, const Automaton& set) {
            run(budget, [&] { new (ranker) Ranker(set); });
          },
          nb::keep_alive<1, 3>())
      .def("select",
           [](const Ranker& ranker, const Budget& budget, std::vector<Natural> ranks) {
             return run(budget, [&] { return ranker.select(std::move(ranks)); });
           })
      .def("rank", [](const Ranker& ranker, const Budget& budget, Word word) {
        return run(budget, [&] { return ranker.rank(word); });
      });
  module.def("letters_of", budgeted(letters_of));
  module.def("transitions", budgeted(transitions));
  module.def("from_words", budgeted(from_words));
  module.def("from_arcs", budgeted(from_arcs));
  module.def("combine", budgeted(combine));
  module.def("relabel", budgeted(relabel));
});

}  // namespace scatfact
