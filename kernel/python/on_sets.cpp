#include "sets/on_sets.hpp"

#include "python/glue.hpp"
#include "sets/acceptor.hpp"
#include "sets/common_sequences.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("accepted",
             [](const Budget& budget, Word arcs, Word finals, std::vector<Word> labels, size_t length) {
               return run(budget, [&] { return accepted({arcs, finals, std::move(labels)}, length); });
             });
  module.def("accepted_lengths", [](const Budget& budget, Word arcs, Word finals, std::vector<Word> labels) {
    return run(budget, [&] { return accepted_lengths({arcs, finals, std::move(labels)}); });
  });
  module.def("complement_of_sets", budgeted(complement_of_sets));
  module.def("complement_size_of_sets", budgeted(complement_size_of_sets));
  module.def("shuffle_of_sets", budgeted(shuffle_of_sets));
  module.def("scattered_factors_of_set", budgeted(scattered_factors_of_set));
  module.def("supersequences", budgeted(supersequences));
  module.def("common_supersequences", budgeted(common_supersequences), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg());
  module.def("common_factors", budgeted(common_factors), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
});

}  // namespace scatfact
