// The letters of w that match more than themselves.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "automaton/arc.hpp"

namespace scatfact {

struct Wildcards {
  u32 any = kNone;     // a letter that matches every other
  bool iupac = false;  // whether R matches A and G, and so on. Letters must then be code points

  bool empty() const { return any == kNone && !iupac; }
  bool has(u32 letter) const { return letter == any || (iupac && bases_of(letter) > kAmbiguous); }
  template <class Letter>
  bool occur_in(Span<Letter> word) const {
    return !empty() && std::any_of(word.begin(), word.end(), [&](u32 letter) { return has(letter); });
  }
  bool stands_for(u32 ours, u32 theirs) const {
    if (ours == any) return true;
    return iupac && bases_of(ours) > kAmbiguous && bases_of(theirs) < kAmbiguous &&
           (bases_of(ours) & bases_of(theirs));
  }

  // The share of a letter's information that this one lacks: 1 if it matches every base, and 1/2 if two.
  double looseness(u32 letter) const {
    constexpr double kByBases[] = {0, 0, 0.5, 0.79, 1};
    return letter == any ? 1 : has(letter) ? kByBases[__builtin_popcount(bases_of(letter) - kAmbiguous)] : 0;
  }

  // For words of which only the lowest byte of each letter is kept.
  Wildcards of_bytes() const { return {any == kNone ? kNone : any % 256, iupac}; }

 private:
  // A bit for each of A, C, G and T that a letter stands for, and four more bits for small letters.
  static constexpr u32 kAmbiguous = 256;
  static constexpr auto kBases = [] {
    constexpr std::string_view kByBits = "-ACMGRSVTWYHKDBN";
    std::array<unsigned short, 128> bases{};
    for (u32 bits = 1; bits < 16; ++bits) {
      const u32 mark = bits & (bits - 1) ? kAmbiguous : 0;
      bases[kByBits[bits]] = static_cast<unsigned short>(mark | bits);
      bases[kByBits[bits] - 'A' + 'a'] = static_cast<unsigned short>(mark | bits << 4);
    }
    bases['U'] = bases['T'], bases['u'] = bases['t'];
    return bases;
  }();
  static u32 bases_of(u32 letter) { return letter < kBases.size() ? kBases[letter] : 0; }
};

// For loops that are quicker if they are compiled without.
struct NoWildcards {
  static constexpr bool empty() { return true; }
  static constexpr bool stands_for(u32, u32) { return false; }
};

}  // namespace scatfact
