#include "complement/walks.hpp"

#include "complement/periodic_steps.hpp"
#include "python/glue.hpp"
#include "toolbox/shuffle_squares.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  nb::class_<Walk>(module, "Walk")
      .def("take", [](Walk& walk, const Budget& budget,
                      size_t count) { return run(budget, [&] { return walk.take(count); }); })
      .def("surely_exceeds", [](const Walk& walk, const Budget& budget, u64 bound) {
        return run(budget, [&] { return walk.surely_exceeds(bound); });
      });
  module.def("walk_complements", budgeted(walk_complements), nb::keep_alive<0, 2>(), nb::keep_alive<0, 3>());
  module.def("walk_in_blocks", budgeted(walk_in_blocks), nb::keep_alive<0, 2>(), nb::keep_alive<0, 3>());
  module.def("repeating_block", budgeted(repeating_block));
  module.def("walk_shuffles", budgeted(walk_shuffles));
  module.def("walk_factors", budgeted(walk_factors));
  module.def("first_roots", budgeted(first_roots));
  module.def("shuffle_root", budgeted(shuffle_root));
});

}  // namespace scatfact
