// How values cross into Python: words as bytes of 32-bit letters, and big integers through hexadecimal.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "runtime/natural.hpp"

namespace nanobind::detail {

template <>
struct type_caster<scatfact::Word> {
  NB_TYPE_CASTER(scatfact::Word, const_name("bytes"))
  template <class... Unused>
  bool from_python(handle source, Unused...) noexcept {
    if (!PyBytes_Check(source.ptr())) return false;
    value = {reinterpret_cast<const uint32_t*>(PyBytes_AS_STRING(source.ptr())),
             size_t(PyBytes_GET_SIZE(source.ptr())) / sizeof(uint32_t)};
    return true;
  }
};

template <class T>
struct type_caster<scatfact::Buffer<T>> {
  NB_TYPE_CASTER(scatfact::Buffer<T>, const_name("bytes"))
  static handle from_cpp(const Value& items, rv_policy, cleanup_list*) noexcept {
    return PyBytes_FromStringAndSize(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T));
  }
};

template <>
struct type_caster<scatfact::Natural> {
  NB_TYPE_CASTER(scatfact::Natural, const_name("int"))
  template <class... Unused>
  bool from_python(handle source, Unused...) noexcept {
    object digits = steal(PyNumber_ToBase(source.ptr(), 16));
    const char* text = digits.is_valid() ? PyUnicode_AsUTF8(digits.ptr()) : nullptr;
    if (text && *text != '-') value = scatfact::Natural::from_hex(text + 2);
    if (!text) PyErr_Clear();
    return text && *text != '-';
  }
  static handle from_cpp(const Value& number, rv_policy, cleanup_list*) noexcept {
    if (number.limbs() == 1) return PyLong_FromUnsignedLongLong(number.lowest_limb());
    return PyLong_FromString(number.hex().c_str(), nullptr, 16);
  }
};

}  // namespace nanobind::detail

namespace scatfact {

namespace nb = nanobind;

// Runs work() on the budget, with the GIL released.
template <class Work>
auto run(const Budget& budget, Work work) {
  Spending spending(budget);
  nb::gil_scoped_release release;
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw LimitReached{"system", 0};
  }
}

// A function as Python sees it, with a budget as its first argument.
template <class Result, class... Arguments>
auto budgeted(Result (*function)(Arguments...)) {
  return [function](const Budget& budget, Arguments... arguments) {
    return run(budget, [&] { return function(std::forward<Arguments>(arguments)...); });
  };
}

// Each file of bindings defines one of these, and the module runs them all when it loads.
struct Bindings {
  using Bind = void (*)(nb::module_&);
  explicit Bindings(Bind bind) { all().push_back(bind); }
  static std::vector<Bind>& all() {
    static std::vector<Bind> binds;
    return binds;
  }
};

}  // namespace scatfact
