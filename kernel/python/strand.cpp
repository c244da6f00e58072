#include <nanobind/stl/tuple.h>

#include "python/glue.hpp"
#include "strand/beam.hpp"
#include "strand/events.hpp"

namespace nanobind::detail {

template <>
struct type_caster<scatfact::strand::Bases> {
  NB_TYPE_CASTER(scatfact::strand::Bases, const_name("bytes"))
  template <class... Unused>
  bool from_python(handle source, Unused...) noexcept {
    if (!PyBytes_Check(source.ptr())) return false;
    value = {reinterpret_cast<const uint8_t*>(PyBytes_AS_STRING(source.ptr())),
             size_t(PyBytes_GET_SIZE(source.ptr()))};
    return std::all_of(value.begin(), value.end(),
                       [](int base) { return base <= scatfact::strand::kUnknown; });
  }
};

}  // namespace nanobind::detail

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  using strand::Bases, strand::Channel;
  nb::class_<Channel>(module, "Channel").def(nb::init<const std::vector<double>&>());
  module.attr("ONE_EVENT") = strand::kOneEvent;
  module.def("count_events", budgeted(strand::count_events));
  module.def(
      "likeliest_strand",
      [](const Budget& budget, const Channel& channel, const std::vector<Bases>& reads,
         std::optional<size_t> length, size_t width) {
        auto found = run(budget, [&] { return strand::likeliest_strand(channel, reads, length, width); });
        return std::tuple(std::move(found.strand), found.confidence, std::move(found.junk));
      },
      nb::arg("budget"), nb::arg("channel"), nb::arg("reads"), nb::arg("length").none(), nb::arg("width"));
});

}  // namespace scatfact
