// The module scatfact._extremal; _extremal.pyi describes it.
#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <cmath>

#include "search.hpp"

namespace nb = nanobind;

namespace extremal {
namespace {

using Rows = std::vector<std::tuple<Count, Word, Word>>;

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

int longest(int letters) {
  if (letters < 1 || letters > kMostLetters) return -1;
  return std::min(kLongest, 64 / letter_bits(letters));
}

bool is_word(const Word& w, int letters, int most) {
  const auto known = [&](char letter) { return letter >= letter_at(0) && letter < letter_at(letters); };
  return static_cast<int>(w.size()) <= most && std::all_of(w.begin(), w.end(), known);
}

Rows rows_of(const Records& records) {
  Rows rows;
  for (const Record& record : records.all()) rows.emplace_back(record.size, record.w, record.u);
  return rows;
}

// Now and then takes the GIL, to look for Ctrl-C and to call `check`.
Poll python_poll(nb::handle check) {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kInterval(50);
  return [check, due = Clock::now() + kInterval]() mutable {
    if (Clock::now() < due) return;
    nb::gil_scoped_acquire locked;
    if (PyErr_CheckSignals()) throw nb::python_error();
    check();
    due = Clock::now() + kInterval;
  };
}

void make_tails(Tails* tails, int letters, int length) {
  require(length >= 0 && length <= longest(letters) && std::pow(letters, length) <= 8192, "too many tails");
  new (tails) Tails(letters, length);
}

Rows guess(int n, int letters, nb::callable check) {
  require(n >= 0 && n <= longest(letters), "the words are too long");
  nb::gil_scoped_release unlocked;
  return rows_of(guessed_records(n, letters, python_poll(check)));
}

Count size(const Word& w, const Word& u) {
  require(is_word(w, kMostLetters, kLongest) && is_word(u, kMostLetters, kLongest),
          "not words of the search");
  return complement_size(w, u);
}

Rows search_part(int n, const Word& prefix, const Tails& tails, const Rows& rows, std::size_t memory,
                 nb::callable check) {
  require(2 * tails.length() <= n && n <= longest(tails.letters()), "the words are too short or too long");
  require(is_word(prefix, tails.letters(), n - tails.length()), "the prefix does not begin a head");
  require(static_cast<int>(rows.size()) == n + 2, "there must be n + 2 records");
  std::vector<Record> given;
  for (const auto& [size, w, u] : rows) given.push_back({size, w, u});
  Records records(std::move(given));

  nb::gil_scoped_release unlocked;
  search(n, prefix, tails, records, memory, python_poll(check));
  return rows_of(records);
}

}  // namespace
}  // namespace extremal

NB_MODULE(_extremal, module) {
  using namespace extremal;
  nb::set_leak_warnings(false);  // a worker's thread may still hold the tails at exit
  nb::class_<Tails>(module, "Tails").def("__init__", &make_tails, nb::call_guard<nb::gil_scoped_release>());
  module.def("longest", &longest);
  module.def("guess", &guess);
  module.def("size", &size);
  module.def("search", &search_part);
}
