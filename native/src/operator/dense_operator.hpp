#pragma once

#include "core/errors.hpp"
#include "operator/operator.hpp"

namespace echolu {

// Any matrix, given whole. It has no proxies, so each box is compressed against its true far rows.
class DenseOperator final : public Operator {
 public:
  // `entries` is column-major.
  DenseOperator(std::vector<Point> points, std::span<const Complex> entries)
      : points_(std::move(points)), entries_(entries.begin(), entries.end()) {
    require(entries_.size() == points_.size() * points_.size(), "The matrix is not square");
  }

  [[nodiscard]] std::span<const Point> positions() const override { return points_; }
  [[nodiscard]] Complex diagonal(Index unknown) const override {
    return entries_[unknown * (size() + 1)];
  }
  [[nodiscard]] CorrectedEntries corrections() const override {
    return {size(), {0, static_cast<Index>(size())}, [](Size) { return CorrectedBlock{}; }};
  }
  [[nodiscard]] std::unique_ptr<Blocks> blocks(std::span<const Index> others, Size own,
                                               const ProxySphere& sphere) const override {
    require(sphere.directions.empty(), "A dense operator has no proxies");
    return std::make_unique<DenseBlocks>(*this, others, own);
  }

 private:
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
      const Complex entry = row == column ? 0 : matrix_.entries_[row + column * matrix_.size()];
      parts[0][lane] = static_cast<Real>(entry.real());
      parts[1][lane] = static_cast<Real>(entry.imag());
    }

    const DenseOperator& matrix_;
    std::vector<Index> others_;
    Size own_;
  };

  std::vector<Point> points_;
  std::vector<Complex> entries_;
};

}  // namespace echolu
