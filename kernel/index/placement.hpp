// The references of many reads in one call.
#pragma once

#include "index/search.hpp"
#include "runtime/natural.hpp"

namespace scatfact {

struct Reads {
  Word letters;   // end to end
  Word reversed;  // empty, or the reverse complement of that whole text
  Word lengths;

  // Calls visit(number, read, its reverse complement or nothing) for as long as that returns true.
  template <class Visit>
  void each(Visit visit) const {
    size_t end = 0;
    for (u32 number = 0; number < lengths.size(); ++number) {
      const size_t length = lengths[number];
      end += length;
      spend(length + 1);
      const Word reverse = reversed.empty() ? Word() : Word(reversed.end() - end, length);
      if (!visit(number, Word(letters.data() + end - length, length), reverse)) return;
    }
  }
};

// The one that the index's rules call for.
std::unique_ptr<Search> search_in(const ReferenceIndex& index);

// A row for each read, reference and strand, and one with the reference kNone for a read that has none.
struct Placements {
  Buffer<u32> reads, references;
  Buffer<bool> reverse;
  // Only from `aligned`.
  Buffer<u32> edits;
  Vector<Natural> counts;
  Buffer<char> cigars;  // each ended by a line break
  // If `most_lead` is not 0: the further edits of the next best reference or strand, up to that many. It is 0
  // for a tie, also between two places of one reference.
  Buffer<u32> leads;
};

// Stops after the read that brings it to `most_rows`.
Placements containing(const ReferenceIndex& index, Reads reads, size_t most_rows);
// The nearest references, each with its first best alignment.
Placements aligned(const ReferenceIndex& index, Reads reads, size_t most_lead);

}  // namespace scatfact
