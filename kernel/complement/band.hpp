// Where the embeddings of u in w can lie.
#pragma once

#include "runtime/buffer.hpp"

namespace scatfact {

// How many letters of u embed in w.
size_t embedded_prefix(Word w, Word u);

// Lets u advance: each member runs up through the matches, as a carry does, and one step beyond.
inline u64 closure(u64 members, u64 matches) { return members | (((members & matches) + matches) ^ matches); }

// Cell (k, i) stands for w[:k+i] split into u[:i] and k letters that are kept. It lies on an embedding of
// all of u exactly when lowest(k) <= i <= highest(k). u must embed in w.
class Band {
 public:
  Band(Word w, Word u);
  size_t levels() const { return w.size() - u.size(); }
  u32 lowest(size_t k) const { return lowest_[k]; }
  u32 highest(size_t k) const { return highest_[k]; }
  size_t cells() const;
  // Whether the next letter of w can be the next letter of u.
  bool matches(size_t k, size_t i) const { return i < u.size() && w[k + i] == u[i]; }

  const Word w, u;

 private:
  Buffer<u32> lowest_, highest_;
};

}  // namespace scatfact
