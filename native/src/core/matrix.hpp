#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include "core/arena.hpp"
#include "core/thread_cache.hpp"

namespace echolu {

using Size = std::size_t;
// Numbers an unknown, a patch or a cell.
using Index = std::uint32_t;
using Complex = std::complex<double>;

// A column-major window on memory owned elsewhere.
template <class T>
struct View {
  T* data = nullptr;
  Size rows = 0;
  Size columns = 0;
  Size stride = 0;

  T& operator()(Size row, Size column) const { return data[row + column * stride]; }
  [[nodiscard]] T* column(Size index) const { return data + index * stride; }
  [[nodiscard]] View block(Size row, Size column, Size height, Size width) const {
    return {data + row + column * stride, height, width, stride};
  }
  [[nodiscard]] View columnRange(Size first, Size count) const {
    return block(0, first, rows, count);
  }
  [[nodiscard]] View rowRange(Size first, Size count) const {
    return block(first, 0, count, columns);
  }
  [[nodiscard]] bool empty() const { return rows == 0 || columns == 0; }
};

// A complex matrix as a real one of twice the rows, for products with a real matrix on its right.
template <class Real>
View<Real> asReal(View<std::complex<Real>> view) {
  return {reinterpret_cast<Real*>(view.data), 2 * view.rows, view.columns, 2 * view.stride};
}

// Copies, converting the precision where it differs.
template <class From, class To>
void copy(View<From> from, View<To> to) {
  for (Size column = 0; column < from.columns; ++column) {
    std::transform(from.column(column), from.column(column) + from.rows, to.column(column),
                   [](From value) { return static_cast<To>(value); });
  }
}

// How long a matrix is kept.
enum class Life : std::uint8_t { temporary, lasting };

// Owns its entries, which start uninitialised unless made by `zeros`.
template <class T>
class Matrix : public View<T> {
 public:
  Matrix() = default;
  Matrix(Size height, Size width) : View<T>{nullptr, height, width, std::max<Size>(height, 1)} {
    const Size bytes = height * width * sizeof(T);
    if (bytes > 0) memory_ = Memory(Arena::shared().allocate(bytes), Release{bytes, false});
    this->data = static_cast<T*>(memory_.get());
  }

  Matrix(Matrix&& other) noexcept { *this = std::move(other); }
  Matrix& operator=(Matrix&& other) noexcept {
    View<T>::operator=(std::exchange(static_cast<View<T>&>(other), {}));
    memory_ = std::move(other.memory_);
    return *this;
  }
  Matrix(const Matrix&) = delete;
  Matrix& operator=(const Matrix&) = delete;
  ~Matrix() = default;

  // For a small matrix that is soon gone.
  static Matrix temporary(Size height, Size width) {
    const Size bytes = height * width * sizeof(T);
    if (bytes > ThreadCache::largestBlock) return Matrix(height, width);
    Matrix matrix;
    matrix.memory_ = Memory(ThreadCache::own().take(bytes), Release{bytes, true});
    static_cast<View<T>&>(matrix) = {static_cast<T*>(matrix.memory_.get()), height, width,
                                     std::max<Size>(height, 1)};
    return matrix;
  }

  static Matrix make(Size height, Size width, Life life) {
    return life == Life::temporary ? temporary(height, width) : Matrix(height, width);
  }

  static Matrix zeros(Size height, Size width) {
    Matrix matrix(height, width);
    std::fill_n(matrix.data, height * width, T{});
    return matrix;
  }

  template <class From>
  static Matrix copyOf(View<From> from) {
    Matrix matrix(from.rows, from.columns);
    copy(from, matrix.view());
    return matrix;
  }

  [[nodiscard]] View<T> view() const { return *this; }

 private:
  struct Release {
    Size bytes;
    bool isTemporary;
    void operator()(void* block) const {
      isTemporary ? ThreadCache::own().give(block, bytes) : Arena::shared().release(block, bytes);
    }
  };
  using Memory = std::unique_ptr<void, Release>;

  Memory memory_;
};

template <class From, class To>
void transposeInto(View<From> from, View<To> to) {
  constexpr Size tile = 16;
  // In blocks, so that both matrices pass through the cache once whichever side is long.
  for (Size left = 0; left < from.columns; left += 16 * tile) {
    const Size right = std::min(from.columns, left + 16 * tile);
    for (Size first = 0; first < from.rows; first += tile) {
      const Size last = std::min(from.rows, first + tile);
      for (Size column = left; column < right; ++column) {
        for (Size row = first; row < last; ++row)
          to.column(row)[column] = static_cast<To>(from(row, column));
      }
    }
  }
}

template <class T>
Matrix<T> transposed(View<T> from) {
  Matrix<T> to(from.columns, from.rows);
  transposeInto(from, to.view());
  return to;
}

// `view` in precision To: itself where that already holds, else a copy kept in `spare`.
template <class To, class From>
View<To> inPrecision(View<From> view, Matrix<To>& spare) {
  if constexpr (std::is_same_v<To, From>) {
    return view;
  } else {
    spare = Matrix<To>::copyOf(view);
    return spare;
  }
}

}  // namespace echolu
