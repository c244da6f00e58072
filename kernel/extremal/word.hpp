// Words of the search, and what it needs to know of a single one.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace extremal {

using Word = std::string;  // over 'a', 'b', ...
using Count = std::uint64_t;
using Poll = std::function<void()>;  // called often in long work, which it may end by throwing

constexpr int kMostLetters = 16;
constexpr int kLongest = 48;

inline int letter_index(char letter) { return letter - 'a'; }
inline char letter_at(int index) { return static_cast<char>('a' + index); }

// The least word that renaming letters can make of w.
Word renamed(Word w);

// Whether no renaming of w, or of its reverse, is less than w.
bool is_least_of_class(const Word& w);

int distinct_letters(std::string_view w);

// The universality index of w over its own letters.
int arches(std::string_view w);

// A bound on |C(w,u)|: the ways to arrange the letters that are left of w.
double arrangements(std::string_view w, std::string_view u);

// The most that `arrangements` can be for a complement of this length.
double most_arrangements(int length, int letters);

// |C(w,u)|.
Count complement_size(std::string_view w, std::string_view u);

}  // namespace extremal
