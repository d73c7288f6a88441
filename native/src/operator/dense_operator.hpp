#pragma once

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "operator/operator.hpp"

namespace echolu {

// Any matrix, given whole. It has no proxies, so each box is compressed against its true far rows.
class DenseOperator final : public CheckedOperator {
 public:
  DenseOperator(std::vector<Point> points, View<Complex> entries)
      : points_(std::move(points)),
        entries_(std::make_shared<Matrix<Complex>>(Matrix<Complex>::copyOf(entries))) {
    require(entries.rows == points_.size() && entries.columns == entries.rows,
            "The matrix is not square");
  }

  [[nodiscard]] std::span<const Point> positions() const override { return points_; }
  [[nodiscard]] Complex diagonal(Index unknown) const override {
    return (*entries_)(unknown, unknown);
  }
  [[nodiscard]] CorrectedEntries corrections() const override {
    return {size(), {0, static_cast<Index>(size())}, [](Size) { return CorrectedBlock{}; }};
  }
  [[nodiscard]] std::unique_ptr<Blocks> blocks(std::span<const Index> others, Size own,
                                               const ProxySphere& sphere) const override {
    require(sphere.directions.empty(), "A dense operator has no proxies");
    return std::make_unique<DenseBlocks>(*this, others, own);
  }

  [[nodiscard]] Matrix<Complex> rowsTimes(std::span<const Index> rows, View<Complex> vectors,
                                          double /*tolerance*/, Team& /*team*/) const override {
    const Matrix<Complex> chosen(rows.size(), size());
    for (Size row = 0; row < rows.size(); ++row) {
      require(rows[row] < size(), "A row is out of range");
      copy(entries_->rowRange(rows[row], 1), chosen.rowRange(row, 1));
    }
    Matrix<Complex> values(rows.size(), vectors.columns);
    lapack::multiply<Complex>(1, chosen, lapack::Op::plain, vectors, lapack::Op::plain, 0, values);
    return values;
  }
  [[nodiscard]] double productBytes(bool /*isSingle*/) const override { return 0; }
  [[nodiscard]] std::shared_ptr<Product> product(bool /*isSingle*/, double /*mostBytes*/,
                                                 const Product* /*earlier*/,
                                                 Team& /*team*/) const override {
    return std::make_shared<DenseProduct>(entries_);
  }

 private:
  using Entries = std::shared_ptr<const Matrix<Complex>>;

  class DenseProduct final : public Product {
   public:
    explicit DenseProduct(Entries entries) : entries_(std::move(entries)) {}

    [[nodiscard]] Size size() const override { return entries_->rows; }
    [[nodiscard]] Matrix<Complex> times(View<Complex> vectors, Compression /*compression*/,
                                        Team& /*team*/) override {
      Matrix<Complex> values(vectors.rows, size());
      lapack::multiply<Complex>(1, vectors, lapack::Op::plain, *entries_, lapack::Op::transposed, 0,
                                values);
      return values;
    }
    [[nodiscard]] Matrix<Complex> timesInRows(std::span<const Index> /*rows*/,
                                              View<Complex> vectors, Team& team) override {
      return times(vectors, {}, team);
    }
    void solveOwnBlocks(View<Complex> vectors, Team& /*team*/) const override {
      for (Size unknown = 0; unknown < size(); ++unknown) {
        for (Size row = 0; row < vectors.rows; ++row)
          vectors(row, unknown) /= (*entries_)(unknown, unknown);
      }
    }

   private:
    Entries entries_;
  };

  class DenseBlocks final : public Blocks {
   public:
    DenseBlocks(const DenseOperator& matrix, std::span<const Index> others, Size own)
        : matrix_(matrix), others_(others.begin(), others.end()), own_(own) {}

    [[nodiscard]] Size size() const override { return others_.size(); }
    void fill(Size tile, Size first, Size count, simd::TileEntries<float>* entries) const override {
      fillIn(tile, first, count, entries);
    }
    void fill(Size tile, Size first, Size count,
              simd::TileEntries<double>* entries) const override {
      fillIn(tile, first, count, entries);
    }

   private:
    template <class Real>
    void fillIn(Size tile, Size first, Size count, simd::TileEntries<Real>* entries) const {
      const Size start = tile * simd::tileWidth;
      for (Size other = 0; other < count; ++other) {
        entries[other] = {};
        for (Size lane = 0; lane < std::min(simd::tileWidth, own_ - start); ++lane) {
          put(entries[other].incoming, lane, others_[start + lane], others_[first + other]);
          put(entries[other].outgoing, lane, others_[first + other], others_[start + lane]);
        }
      }
    }

    template <class Real>
    void put(Real (&parts)[2][simd::tileWidth], Size lane, Size row, Size column) const {
      const Complex entry = row == column ? 0 : (*matrix_.entries_)(row, column);
      parts[0][lane] = static_cast<Real>(entry.real());
      parts[1][lane] = static_cast<Real>(entry.imag());
    }

    const DenseOperator& matrix_;
    std::vector<Index> others_;
    Size own_;
  };

  std::vector<Point> points_;
  Entries entries_;
};

}  // namespace echolu
