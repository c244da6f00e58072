// One alignment in the terms of SAM: its place, its CIGAR, and the tags NM and MD.
#pragma once

#include <charconv>
#include <string>
#include <string_view>
#include <tuple>

namespace scatfact {

// The first position, from 0, the CIGAR, NM and MD of an alignment in which some letters meet.
// The reference is in capitals. Its letters before and after the read are left out, even if deleted.
inline std::tuple<size_t, std::string, size_t, std::string> sam_alignment(std::string_view cigar,
                                                                          std::string_view reference,
                                                                          std::string_view read) {
  // SAM counts only A, C, G and T as matches, in either case.
  auto is_base = [](char c) { return c == 'A' || c == 'C' || c == 'G' || c == 'T'; };
  auto match = [&](char ours, char theirs) { return ours == (theirs & ~0x20) && is_base(ours); };
  std::string kept, mismatches;
  size_t start = 0, i = 0, j = 0, matched_from = 0, differences = 0;
  bool has_begun = false;
  const size_t last_letter = cigar.find_last_of("=XI");
  for (size_t at = 0, end; at < cigar.size(); at = end + 1) {
    size_t length = 0;
    end = std::from_chars(&cigar[at], cigar.data() + cigar.size(), length).ptr - cigar.data();
    const char move = cigar.at(end);
    const bool skips = move == 'D' || move == 'N';
    if (skips && !has_begun) start = matched_from = i += length;
    if (skips && (!has_begun || end > last_letter)) continue;
    has_begun |= move != 'S';
    kept += cigar.substr(at, end + 1 - at);
    if (skips) {
      mismatches.append(std::to_string(i - matched_from)).append("^").append(reference.substr(i, length));
      differences += length;
      matched_from = i += length;
    } else if (move == 'I' || move == 'S') {
      differences += move == 'I' ? length : 0;
      j += length;
    } else {
      for (; length--; ++i, ++j) {
        if (match(reference.at(i), read.at(j))) continue;
        mismatches.append(std::to_string(i - matched_from)).push_back(reference[i]);
        ++differences;
        matched_from = i + 1;
      }
    }
  }
  return {start, kept, differences, mismatches + std::to_string(i - matched_from)};
}

}  // namespace scatfact
