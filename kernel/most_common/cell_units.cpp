#include "most_common/cell_units.hpp"

#include "runtime/bits.hpp"
#include "runtime/rough.hpp"

namespace scatfact {

CellUnits::CellUnits(const Band& band) : band(band), ranks(band.w.size() + 1), row_(band.levels() + 1) {
  size_t cells = 0;
  for (size_t k = 0; k <= band.levels(); ++k) {
    row_[k] = cells - band.lowest(k);
    cells += band.highest(k) - band.lowest(k) + 1;
  }
  bounds_.resize(cells);
  Buffer<u32> alphabet = alphabet_of(band.w);
  letters = alphabet.size();
  in_pieces(band.w.size(), [&](size_t begin, size_t end) {
    for (size_t p = begin; p < end; ++p) ranks[p] = rank_in(alphabet, band.w[p]);
  });
  ranks.back() = 0;

  struct Sum {
    Rough ways;
    size_t run;
  };
  Buffer<Sum> by_letter(letters, {0, 0});
  Buffer<Rough> below(band.u.size() + 1, 0);  // the bounds of the next level, and 0 outside the band
  below.back() = kRoughOne;
  for (size_t k = band.levels() + 1, run = 0; k--;) {
    // Along a run of matches, u may advance first: sum over the cells that then keep the same letter.
    Rough best = 0, all = 0;
    u32* row = bounds_.data() + (row_[k] + band.lowest(k));
    for (size_t low = band.lowest(k), i = band.highest(k) + 1; i-- > low;) {
      bool matches = band.matches(k, i);
      run += !matches;
      Sum& sum = by_letter[ranks[k + i]];
      Rough ways = sum.run == run ? rough_sum(sum.ways, below[i]) : below[i];
      sum = {ways, run};
      below[i] = best = std::max(best & -u64{matches}, ways);
      all |= best;
      row[i - low] = u32((best - 1) >> (32 - kFractionBits)) + 1 - kOne;
    }
    constexpr size_t kMostBits = size_t{1} << (32 - kFractionBits);
    if (rough_bits(all) >= kMostBits) throw LimitReached{"binary digits in a count", double(kMostBits)};
    spend(2 * size_t{band.highest(k) - band.lowest(k)});
  }
}

}  // namespace scatfact
