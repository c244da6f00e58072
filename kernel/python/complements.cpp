#include <nanobind/stl/tuple.h>

#include "complement/complement.hpp"
#include "complement/sweep.hpp"
#include "counting/embeddings.hpp"
#include "counting/multiplicity.hpp"
#include "python/glue.hpp"
#include "toolbox/shuffle.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("embedded_prefix", budgeted(embedded_prefix));
  module.def("complement", budgeted(complement));
  module.def("pruned_complement", budgeted(pruned_complement));
  module.def("complement_size", budgeted(complement_size));
  module.def("forced_sweep", budgeted(forced_sweep));
  module.def("has_unique_complement", budgeted(has_unique_complement));
  module.def("binomial", budgeted(binomial));
  module.def("multiplicity", budgeted(multiplicity));
  module.def("most_common", budgeted(most_common), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg("best").none() = nb::none());
  nb::class_<BestSoFar>(module, "BestSoFar")
      .def(nb::init<>())
      .def_ro("word", &BestSoFar::word)
      .def_ro("multiplicity", &BestSoFar::multiplicity);
  module.def("common_shuffles", budgeted(common_shuffles));
  nb::class_<Pieces>(module, "Pieces")
      .def(
          "__init__",
          [](Pieces* pieces, const Budget& budget, Word w, Word u) {
            run(budget, [&] { new (pieces) Pieces(w, u); });
          },
          nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("total",
           [](Pieces& pieces, const Budget& budget) { return run(budget, [&] { return pieces.total(); }); })
      .def("take_position_counts", [](Pieces& pieces, const Budget& budget) {
        return run(budget, [&] { return pieces.take_position_counts(); });
      });
  nb::class_<MultiplicityCursor>(module, "MultiplicityCursor")
      .def(
          "__init__",
          [](MultiplicityCursor* cursor, const Budget& budget, Word w, Word u) {
            run(budget, [&] { new (cursor) MultiplicityCursor(w, u); });
          },
          nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("take", [](MultiplicityCursor& cursor, const Budget& budget, size_t count) {
        return run(budget, [&] { return cursor.take(count); });
      });
});

}  // namespace scatfact
