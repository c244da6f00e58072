// Arches, read straight off a str, bytes or tuple: coding its letters first would take longer than the rest.
#include "python/glue.hpp"
#include "runtime/interner.hpp"

namespace scatfact {
namespace {

nb::object checked(PyObject* made) {
  if (!made) throw nb::python_error();
  return nb::steal(made);
}

using Lengths = std::vector<size_t>;

// Cuts a word into the shortest pieces that have all of its letters.
class Cutter {
 public:
  explicit Cutter(nb::handle word) : word_(word.ptr()), length_(nb::len(word)) {}

  // Returns how many arches there are, and notes where they end. With `suffixes`, it also notes how long the
  // suffixes are that the arches cut from the right make up.
  size_t find(Lengths* ends, Lengths* suffixes = nullptr) {
    if (PyTuple_Check(word_)) return find_in(&PyTuple_GET_ITEM(word_, 0), ends, suffixes);
    if (PyBytes_Check(word_))
      return find_in(reinterpret_cast<Py_UCS1*>(PyBytes_AS_STRING(word_)), ends, suffixes);
    if (!PyUnicode_Check(word_)) throw nb::type_error("expected a str, bytes or tuple");
    if (PyUnicode_KIND(word_) == 1) return find_in(PyUnicode_1BYTE_DATA(word_), ends, suffixes);
    if (PyUnicode_KIND(word_) == 2) return find_in(PyUnicode_2BYTE_DATA(word_), ends, suffixes);
    return find_in(PyUnicode_4BYTE_DATA(word_), ends, suffixes);
  }

  // A tuple of the pieces from begin(j) to end(j).
  template <class Begin, class End>
  nb::object pieces(size_t count, Begin begin, End end) const {
    nb::object all = checked(PyTuple_New(count));
    for (size_t j = 0; j < count; ++j)
      PyTuple_SET_ITEM(all.ptr(), j, piece(begin(j), end(j)).release().ptr());
    return all;
  }

  nb::object piece(size_t begin, size_t end) const {
    if (PyTuple_Check(word_)) {
      nb::object letters = checked(PyTuple_GetSlice(word_, begin, end));
      // The collector would find out for itself that no cycle can pass through it, at twice the cost.
      if (!has_containers_) PyObject_GC_UnTrack(letters.ptr());
      return letters;
    }
    if (PyUnicode_Check(word_)) return checked(PyUnicode_Substring(word_, begin, end));
    return checked(PyBytes_FromStringAndSize(PyBytes_AS_STRING(word_) + begin, end - begin));
  }

  size_t length() const { return length_; }
  nb::dict letters;  // numbered as they were first met

 private:
  static size_t slot_of(PyObject* letter) { return reinterpret_cast<uintptr_t>(letter) * kGoldenRatio >> 48; }
  static size_t slot_of(Py_UCS4 letter) { return letter; }
  nb::object object_of(PyObject* letter) const { return nb::borrow(letter); }
  nb::object object_of(Py_UCS4 letter) const {
    return checked(PyBytes_Check(word_) ? PyLong_FromLong(letter) : PyUnicode_FromOrdinal(letter));
  }

  u32 number_of(nb::handle letter) {
    has_containers_ |= PyType_IS_GC(Py_TYPE(letter.ptr()));
    if (PyObject* known = PyDict_GetItemWithError(letters.ptr(), letter.ptr()))
      return u32(PyLong_AsSize_t(known));
    if (PyErr_Occurred()) throw nb::python_error();
    size_t number = letters.size();
    letters[letter] = number;
    return u32(number);
  }

  template <class Letter>
  size_t find_in(const Letter* word, Lengths* ends, Lengths* suffixes) {
    struct Recent {
      Letter letter;
      u32 number = ~u32{0};
    };
    // Most letters are the very object, or the character, of one not long before, and need no dictionary.
    int bits =
        sizeof(Letter) == 1 ? 8 : std::clamp(bit_length(length_), 4, std::is_pointer_v<Letter> ? 11 : 16);
    std::vector<Recent> recent(size_t{1} << bits);
    auto number_at = [&](size_t p) {
      Recent& slot = recent[slot_of(word[p]) & (recent.size() - 1)];
      if (slot.letter != word[p] || slot.number == ~u32{0}) slot = {word[p], number_of(object_of(word[p]))};
      return slot.number;
    };
    if (!suffixes) return scan(number_at, 0, ends);
    if (!std::is_pointer_v<Letter>) {
      size_t count = scan(number_at, 0, ends);
      scan([&](size_t p) { return number_at(length_ - 1 - p); }, letters.size(), suffixes);
      return count;
    }
    std::vector<u32> numbers(length_);  // equal letters may be different objects, each slow to look up
    size_t count = scan([&](size_t p) { return numbers[p] = number_at(p); }, 0, ends);
    scan([&](size_t p) { return numbers[length_ - 1 - p]; }, letters.size(), suffixes);
    return count;
  }

  // The letters from `known` on are numbered as they first come.
  template <class NumberAt>
  size_t scan(NumberAt number_at, size_t known, Lengths* ends) const {
    std::vector<size_t> last_arch(known, 0);  // in which each letter was seen, from 1
    size_t arch = 1, first_arch = 1, seen = 0;
    for (size_t p = 0; p < length_;) {
      u32 number = number_at(p++);
      if (number >= known) {  // the first arch cannot have ended before a new letter
        seen = number;
        last_arch.resize(known = number + size_t{1});
        first_arch = arch;
        if (ends) ends->clear();
      }
      seen += std::exchange(last_arch[number], arch) != arch;
      bool complete = seen == known;
      if (ends && complete) ends->push_back(p);
      arch += complete;
      seen &= size_t{complete} - 1;
      if (p % (1 << 20) == 0) host::throw_if_interrupted();
    }
    return arch - first_arch;
  }

  PyObject* word_;
  size_t length_;
  bool has_containers_ = false;
};

nb::tuple count_arches(nb::handle word) {
  Cutter cutter(word);
  size_t count = cutter.find(nullptr);
  return nb::make_tuple(cutter.letters, count);
}

nb::tuple arches_and_rest(nb::handle word) {
  Cutter cutter(word);
  Lengths ends;
  size_t count = cutter.find(&ends);
  auto begin = [&](size_t j) { return j ? ends[j - 1] : 0; };
  nb::object arches = cutter.pieces(count, begin, [&](size_t j) { return ends[j]; });
  return nb::make_tuple(cutter.letters, arches, cutter.piece(begin(count), cutter.length()));
}

nb::tuple alphas_and_betas(nb::handle word) {
  Cutter cutter(word);
  Lengths ends, suffixes;
  size_t count = cutter.find(&ends, &suffixes);  // there are as many arches from either side
  auto alpha = [&](size_t j) { return j ? ends[j - 1] : 0; };
  auto beta = [&](size_t j) { return cutter.length() - (j < count ? suffixes[count - 1 - j] : 0); };
  nb::object alphas = cutter.pieces(count + 1, alpha, beta);
  return nb::make_tuple(cutter.letters, alphas,
                        cutter.pieces(count, beta, [&](size_t j) { return ends[j]; }));
}

Bindings bindings([](nb::module_& module) {
  module.def("count_arches", count_arches);
  module.def("arches_and_rest", arches_and_rest);
  module.def("alphas_and_betas", alphas_and_betas);
});

}  // namespace
}  // namespace scatfact
