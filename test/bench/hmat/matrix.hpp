// The entries of the soft combined-field matrix, in the numbering of hmat-oss's cluster tree.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <vector>

using Complex = std::complex<double>;

// Sparse entries grouped by line (row or column), and sorted along each line.
class LineIndex {
 public:
  LineIndex(int size, const std::vector<uint32_t>& lines, const std::vector<uint32_t>& positions)
      : starts_(size + 1), entries_(lines.size()) {
    for (const uint32_t line : lines) ++starts_[line + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<size_t> next = starts_;
    for (uint32_t value = 0; value < lines.size(); ++value) {
      entries_[next[lines[value]]++] = {static_cast<int>(positions[value]), value};
    }
    for (int line = 0; line < size; ++line) {
      std::ranges::sort(entries_.data() + starts_[line], entries_.data() + starts_[line + 1], {},
                        &Entry::position);
    }
  }

  // `out` holds positions first … first + count − 1 of the line.
  void overwrite(int line, int first, int count, const Complex* values, Complex* out) const {
    const Entry* end = entries_.data() + starts_[line + 1];
    const Entry* entry =
        std::ranges::lower_bound(entries_.data() + starts_[line], end, first, {}, &Entry::position);
    for (; entry != end && entry->position < first + count; ++entry) {
      out[entry->position - first] = values[entry->value];
    }
  }

 private:
  struct Entry {
    int position;
    uint32_t value;
  };
  std::vector<size_t> starts_;
  std::vector<Entry> entries_;
};

struct Nodes {
  std::vector<double> x, y, z, normalX, normalY, normalZ, rootWeight;
};

struct Matrix {
  double wavenumber;
  double eta;
  Nodes nodes;
  LineIndex byRow, byColumn;
  std::vector<Complex> corrections;

  // `count` entries from (row, column) on, along the row or down the column.
  // With d = x − y and q = d·n_y / r²: ∂G/∂n_y − iηG = G (q − i (krq + η)).
  template <bool alongRow>
  void fillLine(int row, int column, int count, Complex* out) const {
    const double k = wavenumber, coupling = eta;
    const double *x = nodes.x.data(), *y = nodes.y.data(), *z = nodes.z.data();
    const double *nx = nodes.normalX.data(), *ny = nodes.normalY.data(), *nz = nodes.normalZ.data();
    const double* rootWeight = nodes.rootWeight.data();
    auto* parts = reinterpret_cast<double*>(out);
#pragma omp simd
    for (ptrdiff_t step = 0; step < count; ++step) {
      const ptrdiff_t i = alongRow ? row : row + step, j = alongRow ? column + step : column;
      const double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
      // The tiny term keeps the diagonal finite until it is overwritten.
      const double r = std::sqrt(dx * dx + dy * dy + dz * dz + 1e-100), inverse = 1 / r;
      const double q = (dx * nx[j] + dy * ny[j] + dz * nz[j]) * inverse * inverse;
      const double scale = rootWeight[i] * rootWeight[j] * inverse * (std::numbers::inv_pi / 4);
      const double re = scale * q, im = -scale * (k * r * q + coupling);
      // GCC would fuse sin and cos into sincos, which it cannot vectorise.
      const double sine = std::sin(k * r), cosine = std::sin(k * r + std::numbers::pi / 2);
      parts[2 * step] = re * cosine - im * sine;
      parts[2 * step + 1] = re * sine + im * cosine;
    }
    if constexpr (alongRow) {
      byRow.overwrite(row, column, count, corrections.data(), out);
    } else {
      byColumn.overwrite(column, row, count, corrections.data(), out);
    }
  }

  // Column-major, with no padding.
  void fillBlock(int row, int rows, int column, int columns, Complex* out) const {
    if (rows == 1) return fillLine<true>(row, column, columns, out);
    for (int j = 0; j < columns; ++j) {
      fillLine<false>(row, column + j, rows, out + static_cast<size_t>(j) * rows);
    }
  }
};
