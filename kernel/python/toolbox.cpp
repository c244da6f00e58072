#include "python/glue.hpp"
#include "toolbox/factors.hpp"
#include "toolbox/interleaving.hpp"
#include "toolbox/shuffle_squares.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("is_shuffle", budgeted(is_shuffle));
  module.def("unshuffle", budgeted(unshuffle));
  module.def("has_disjoint_copies", budgeted(has_disjoint_copies));
  module.def("is_shuffle_square", budgeted(is_shuffle_square));
  module.def("shuffle_roots", budgeted(shuffle_roots));
  module.def("scattered_factors", budgeted(scattered_factors));
  module.def("count_scattered_factors", budgeted(count_scattered_factors));
  module.def("count_embeddings_of_each", budgeted(count_embeddings_of_each));
  module.def("absent_factors", budgeted(absent_factors));
});

}  // namespace scatfact
