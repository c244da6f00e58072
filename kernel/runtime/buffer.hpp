// Containers whose memory is charged to the current budget.
#pragma once

#include <cstring>
#include <type_traits>
#include <utility>
#include <vector>

#include "runtime/budget.hpp"

namespace scatfact {

template <class T>
class Span {
 public:
  Span() = default;
  Span(const T* data, size_t size) : data_(data), size_(size) {}
  template <class Container, class = decltype(std::declval<const Container&>().data())>
  Span(const Container& all) : Span(all.data(), all.size()) {}
  const T* data() const { return data_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  size_t size() const { return size_; }
  bool empty() const { return !size_; }
  const T& operator[](size_t index) const { return data_[index]; }
  bool operator==(Span other) const {
    return size_ == other.size_ && std::equal(begin(), end(), other.begin());
  }

 private:
  const T* data_ = nullptr;
  size_t size_ = 0;
};

using Word = Span<u32>;

// Bytes that can grow without a second copy being alive, and that refund whoever paid for them.
class Storage {
 public:
  Storage() = default;
  Storage(Storage&& other) noexcept { *this = std::move(other); }
  Storage& operator=(Storage&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    payer_.swap(other.payer_);
    return *this;
  }
  ~Storage() {
    if (data_) give_back();
  }
  void resize(size_t bytes);
  void* data() const { return data_; }
  size_t bytes() const { return bytes_; }

 private:
  void give_back();

  void* data_ = nullptr;
  size_t bytes_ = 0;
  std::shared_ptr<Account> payer_;
};

// A growing array of plain values, for large data and for results. New elements are not initialized.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(size_t size) { resize(size); }
  Buffer(size_t size, T value) { assign(size, value); }

  T* data() { return static_cast<T*>(storage_.data()); }
  const T* data() const { return static_cast<const T*>(storage_.data()); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](size_t index) { return data()[index]; }
  const T& operator[](size_t index) const { return data()[index]; }
  T& back() { return data()[size_ - 1]; }
  size_t size() const { return size_; }
  bool empty() const { return !size_; }

  void clear() { size_ = 0; }
  void resize(size_t size) {
    if (size * sizeof(T) > storage_.bytes()) grow(size * sizeof(T));
    size_ = size;
  }
  void assign(size_t size, T value) {
    resize(size);
    in_pieces(size, [&](size_t from, size_t to) { std::fill(begin() + from, begin() + to, value); });
  }
  // Adds `count` elements and returns the first.
  T* extend(size_t count) {
    resize(size_ + count);
    return end() - count;
  }
  void push_back(T value) { *extend(1) = value; }
  void append(Span<T> values) { std::copy(values.begin(), values.end(), extend(values.size())); }
  void reserve_if_cheap(size_t size) {
    constexpr size_t kMostBytes = 32 << 20;  // pages that are never written cost only budget
    size_t bytes = std::min(size, kMostBytes / sizeof(T)) * sizeof(T);
    if (bytes > storage_.bytes() && current_budget()->account->has_room(4 * bytes)) storage_.resize(bytes);
  }
  void shrink_to_fit() {
    if (storage_.bytes() > kLeastBytes) storage_.resize(std::max<size_t>(size_ * sizeof(T), 1));
  }

 private:
  static constexpr size_t kLeastBytes = 256;

  __attribute__((noinline)) void grow(size_t needed) {
    size_t had = storage_.bytes();  // spare room counts against the limit, so large buffers keep little
    storage_.resize(std::max({needed, had < (1 << 22) ? 2 * had : had + had / 8, kLeastBytes}));
  }

  Storage storage_;
  size_t size_ = 0;
};

template <class T>
struct ChargedAllocator {
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;  // or libc++ wants a T that can be moved
  static constexpr size_t kOverhead = 24;  // malloc's header and rounding
  ChargedAllocator() = default;
  template <class Other>
  ChargedAllocator(ChargedAllocator<Other>) {}
  T* allocate(size_t count) {
    if (const Budget* budget = current_budget()) budget->account->charge(count * sizeof(T) + kOverhead);
    return std::allocator<T>().allocate(count);
  }
  void deallocate(T* data, size_t count) {
    if (const Budget* budget = current_budget()) budget->account->refund(count * sizeof(T) + kOverhead);
    std::allocator<T>().deallocate(data, count);
  }
  bool operator==(ChargedAllocator) const { return true; }
  bool operator!=(ChargedAllocator) const { return false; }
};

// For working data of any type.
template <class T>
using Vector = std::vector<T, ChargedAllocator<T>>;

// std::sort that can be stopped.
template <class Iterator, class Less = std::less<>>
void sort_with_budget(Iterator begin, Iterator end, Less less = {}) {
  size_t comparisons = 0;
  std::sort(begin, end, [&](const auto& a, const auto& b) {
    if (++comparisons % 1024 == 0) spend(1024);
    return less(a, b);
  });
}

}  // namespace scatfact
