// Bit tricks, and words sliced into bit planes so that 64 letters are compared at once.
#pragma once

#include <exception>

#include "runtime/buffer.hpp"

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "scatfact needs a little-endian machine");

// Compiles a hot loop twice; the loader picks the version with AVX2 and BMI2 where the processor has them.
// It must not throw, and so neither allocate nor spend: if it does, use run_hot.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(SCATFACT_SANITIZE)
#define SCATFACT_HOT __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define SCATFACT_HOT
#endif
// For what a hot loop calls, so that it is compiled twice with it.
#define SCATFACT_INLINE __attribute__((always_inline))

namespace scatfact {

template <class Work>
SCATFACT_HOT void try_hot(const Work& work, std::exception_ptr& error) {
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
}

// Runs a hot loop that may throw; `work` and what it calls are SCATFACT_INLINE. GCC 12 takes a function that
// is compiled twice for one that never throws (bug 106627), so a limit struck inside one can abort the
// process.
template <class Work>
void run_hot(const Work& work) {
  std::exception_ptr error;
  try_hot(work, error);
  if (error) std::rethrow_exception(error);
}

inline int lowest_bit(u64 bits) { return __builtin_ctzll(bits); }
inline int highest_bit(u64 bits) { return 63 - __builtin_clzll(bits); }
inline int bit_length(u64 value) { return value ? highest_bit(value) + 1 : 0; }

// The bits of machine word j that lie below `end`.
inline u64 bits_below(size_t end, size_t j) {
  return j < end / 64 ? ~u64{0} : j > end / 64 ? 0 : (u64{1} << end % 64) - 1;
}

// The 64 bits from `position` on. Reads the machine word after that of `position` too.
inline u64 bits_at(const u64* bits, size_t position) {
  const u64* at = bits + position / 64;
  return at[0] >> position % 64 | at[1] << 1 << (63 - position % 64);
}

inline u64 bits_from_byte(const u64* bits, size_t byte) {
  u64 loaded;
  std::memcpy(&loaded, reinterpret_cast<const char*>(bits) + byte, sizeof loaded);
  return loaded;
}

// As bits_at, in one load, but only the low 57 bits are sure to be there. The others may be 0.
inline u64 few_bits_at(const u64* bits, size_t position) {
  return bits_from_byte(bits, position / 8) >> position % 8;
}

// Makes room for this many machine words from the start of a cache line on, and returns that start.
inline u64* cache_aligned(Buffer<u64>& buffer, size_t words) {
  constexpr size_t kLine = 8;
  buffer.resize(words + kLine);
  return buffer.data() + -reinterpret_cast<std::uintptr_t>(buffer.data()) / sizeof(u64) % kLine;
}

// The distinct letters in order.
Buffer<u32> alphabet_of(Word word);

// The place of a letter in an alphabet that has it.
inline u32 rank_in(Word alphabet, u32 letter) {
  return u32(std::lower_bound(alphabet.begin(), alphabet.end(), letter) - alphabet.begin());
}

// That of each letter of a word.
Buffer<u32> ranks_of(Word word, Word alphabet);

// Plane b has bit p set when the rank of word[p] in the alphabet has bit b set.
class Planes {
 public:
  // The alphabet must have every letter of the word. Two machine words past the end can be read.
  Planes(Word word, Word alphabet);
  int count() const { return count_; }
  const u64* operator[](int plane) const { return bits_.data() + plane * stride_; }

  // Bit j tells whether this word at position + j equals the other at other_position + j.
  u64 equal(size_t position, const Planes& other, size_t other_position) const {
    u64 different = 0;
    for (int plane = 0; plane < count_; ++plane)
      different |= bits_at((*this)[plane], position) ^ bits_at(other[plane], other_position);
    return ~different;
  }

  // Bit j tells whether the letter at position + j has this rank.
  u64 has_rank(size_t position, u32 rank) const {
    u64 different = 0;
    for (int plane = 0; plane < count_; ++plane)
      different |= bits_at((*this)[plane], position) ^ -u64{rank >> plane & 1};
    return ~different;
  }

 private:
  int count_;
  size_t stride_;
  Buffer<u64> bits_;
};

}  // namespace scatfact
