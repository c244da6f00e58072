#include "runtime/buffer.hpp"

#include <cstdlib>
#include <new>

#if defined(__linux__) && !defined(SCATFACT_SANITIZE)  // the sanitizers watch only malloc's memory
#include <sys/mman.h>
#define SCATFACT_HUGE_PAGES
#endif

namespace scatfact {
namespace {

#ifdef SCATFACT_HUGE_PAGES
// Faulting in small pages costs about as much as building the states that fill them.
constexpr size_t kHugePage = 2 << 20;

// Smaller blocks are left to malloc, which reuses them from call to call.
bool is_mapped(size_t bytes) { return bytes >= 2 * kHugePage; }

size_t rounded(size_t bytes) {
  return is_mapped(bytes) ? (bytes + kHugePage - 1) / kHugePage * kHugePage : bytes;
}

void release(void* data, size_t bytes) { is_mapped(bytes) ? void(munmap(data, bytes)) : std::free(data); }

void* reallocate(void* data, size_t had, size_t bytes) {
  if (!is_mapped(had) && !is_mapped(bytes)) return std::realloc(data, bytes);
  if (is_mapped(had) && is_mapped(bytes)) {
    void* moved = mremap(data, had, bytes, MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? nullptr : moved;
  }
  void* fresh = is_mapped(bytes)
                    ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                    : std::malloc(bytes);
  if (!fresh || fresh == MAP_FAILED) return nullptr;
  if (is_mapped(bytes)) madvise(fresh, bytes, MADV_HUGEPAGE);
  if (data) std::memcpy(fresh, data, std::min(had, bytes));
  release(data, had);
  return fresh;
}
#else
size_t rounded(size_t bytes) { return bytes; }
void release(void* data, size_t) { std::free(data); }
void* reallocate(void* data, size_t, size_t bytes) { return std::realloc(data, bytes); }
#endif

}  // namespace

void Storage::give_back() {
  payer_->refund(bytes_);
  release(data_, bytes_);
}

void Storage::resize(size_t bytes) {
  bytes = rounded(bytes);
  if (!payer_) payer_ = current_budget()->account;
  if (bytes > bytes_) payer_->charge(bytes - bytes_);
  void* moved = reallocate(data_, bytes_, bytes);
  if (!moved) throw std::bad_alloc();
  if (bytes < bytes_) payer_->refund(bytes_ - bytes);
  data_ = moved;
  bytes_ = bytes;
}

}  // namespace scatfact
