#include "index/reference_index.hpp"

#include <cmath>

namespace scatfact {
namespace {

constexpr size_t kMostReferences = (size_t{1} << 31) - 1;
constexpr double kChance = 0.01;  // that a random fragment is placed, at most

// The bits that a letter tells, by the chance that two are equal.
double bits_per_letter(Text letters, Wildcards wildcards) {
  double counts[256] = {}, equal = 0;
  size_t stride = letters.size() >> 20 | 1, sampled = 0;
  for (size_t p = 0; p < letters.size(); p += stride)
    if (!wildcards.has(letters[p])) ++counts[letters[p]], ++sampled;
  for (double count : counts) equal += count * count;
  return sampled ? -std::log2(equal / double(sampled) / double(sampled)) : 0;
}

Buffer<Byte> wildcards_among(Text letters, Wildcards wildcards) {
  bool occurs[256] = {};
  for (Byte letter : letters) occurs[letter] = true;
  Buffer<Byte> used;
  for (u32 letter = 0; letter < 256; ++letter)
    if (occurs[letter] && wildcards.has(letter)) used.push_back(Byte(letter));
  return used;
}

}  // namespace

ReferenceIndex::ReferenceIndex(size_t most_edits, size_t percent, Rules its_rules)
    : max_edits(std::min(most_edits, kMostAlignedLetters)), rules(its_rules), percent_(percent) {
  texts.starts.push_back(0);
}

void ReferenceIndex::add(Word words, Word lengths) {
  if (texts.size() + lengths.size() > kMostReferences)
    throw LimitReached{"references", double(kMostReferences)};
  if (!wide && (wide = is_wide(words)))
    std::copy(texts.letters.begin(), texts.letters.end(), wide_letters.extend(texts.letters.size()));
  if (wide) wide_letters.append(words);
  std::copy(words.begin(), words.end(), texts.letters.extend(words.size()));
  for (size_t length : lengths) {
    texts.starts.push_back(texts.starts.back() + length);
    shortest = std::min(shortest, length);
    longest = std::max(longest, length);
  }
}

void ReferenceIndex::finish() {
  if (!rules.wildcards.empty()) wildcards_used_ = wildcards_among(texts.letters, wild_bytes());
  if (wildcards_used_.empty()) rules.wildcards = {};
  const double bits = bits_ = std::max(bits_per_letter(texts.letters, wild_bytes()), 0.25);
  std::fill_n(texts.letters.extend(kPadding), kPadding, 0);
  if (texts.size() > kFew && rules.free_ends != FreeEnds::kReference) {
    head = Primer<false>(texts, shortest, wild_bytes());
    tail = Primer<true>(texts, shortest - head.length(), wild_bytes());
  }
  if (rules.free_ends != FreeEnds::kNeither) {
    check_lengths(longest, 0);
    seeds = SeedIndex(texts, head.length(), tail.length(), bits, rules.free_ends, wild_bytes(), max_edits);
  } else if (texts.size() > kFew) {
    cut_into_slots(bits);
  }
  bytes = current_budget()->account->used();
}

void ReferenceIndex::cut_into_slots(double bits) {
  // Long pieces are rare, but many edits need many pieces. For DNA these have 12, 8, 6 and 4 letters.
  for (double piece_bits : {24, 16, 12, 8}) {
    size_t length = size_t(std::max(1.0, std::round(piece_bits / bits)));
    if (head.length() + length + tail.length() > longest ||
        (!tables.empty() && length == tables.back().length()))
      continue;
    progress.set(tables.size(), 4);
    tables.emplace_back(texts, head.length(), tail.length(), length, std::exp2(bits * double(length)),
                        wild_bytes());
  }
}

double ReferenceIndex::bits_beyond_chance(size_t length) const {
  return bits_ * double(length) - std::log2(2 * double(texts.letters.size()) / kChance);
}

bool ReferenceIndex::rests_on_wildcards(size_t length, double loose, size_t edits) const {
  const size_t fixed = length - std::min(length, size_t(loose));
  return percent_ && fixed < length && (bits_beyond_chance(fixed) < 0 || edits > edits_allowed(fixed));
}

size_t ReferenceIndex::edits_allowed(size_t length) const {
  const size_t most = std::min(max_edits, std::max(length, longest));
  if (!percent_ || rules.free_ends != FreeEnds::kReference) return most;
  // Each edit multiplies the words nearby by its places, and by the letters to put there in two ways.
  double spare_bits = bits_beyond_chance(length);
  size_t edits = 0;
  for (; edits < std::min(most, length * percent_ / 100); ++edits)
    if ((spare_bits -= std::log2(double(length - edits) / double(edits + 1)) + bits_ + 1) < 0) break;
  return edits;
}

Word ReferenceIndex::letters(u32 reference, Buffer<u32>& copy) const {
  Text text = texts[reference];
  return wide ? padded(Word(wide_letters.data() + texts.starts[reference], text.size()), copy)
              : padded(text, copy);
}

}  // namespace scatfact
