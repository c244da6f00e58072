#include "complement/complement.hpp"
#include "python/glue.hpp"
#include "recovery/narrowing.hpp"
#include "recovery/plausibility.hpp"
#include "recovery/search.hpp"
#include "recovery/sieve.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  auto candidates = nb::arg().none();
  nb::class_<RecoveryProblem>(module, "RecoveryProblem").def(nb::init<Word, bool>(), nb::keep_alive<1, 2>());
  module.def("complement_equals", budgeted(complement_equals));
  module.def("may_be_complements", budgeted(may_be_complements));
  module.def("sieve_candidates", budgeted(sieve_candidates));
  module.def("trim_candidates", budgeted(trim_candidates));
  module.def("candidates_leaving", budgeted(candidates_leaving), nb::arg(), nb::arg(), candidates, nb::arg(),
             nb::arg());
  module.def("search_solutions", budgeted(search_solutions), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             candidates, nb::arg());
});

}  // namespace scatfact
