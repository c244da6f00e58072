#include "complement/band.hpp"
#include "complement/complement.hpp"
#include "estimate/draws.hpp"
#include "python/glue.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("complement_size_within", budgeted(complement_size_within));
  module.def("band_cells", [](const Budget& budget, Word w, Word u) {
    return run(budget, [&] { return Band(w, u).cells(); });
  });
  nb::class_<Paths>(module, "Paths")
      .def(
          "__init__",
          [](Paths* paths, const Budget& budget, Word w, Word u, size_t window) {
            run(budget, [&] { new (paths) Paths(w, u, window); });
          },
          nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def_prop_ro("states", &Paths::states)
      .def_prop_ro("bound", &Paths::bound)
      .def("draw", [](const Paths& paths, const Budget& budget, Word key, size_t draws, size_t wanted) {
        return run(budget, [&] { return draw(paths, key, draws, wanted); });
      });
});

}  // namespace scatfact
