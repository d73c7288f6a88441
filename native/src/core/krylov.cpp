#include "core/krylov.hpp"

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

using lapack::Op;

constexpr Size panelWidth = 32;
// A product that keeps less of its length is lost in the rounding of single precision.
constexpr double leastNewShare = 1e-5;

}  // namespace

Matrix<Complex> KrylovSpace::project(View<Complex> residuals, Team& team) const {
  auto changes = Matrix<Complex>::zeros(residuals.rows, residuals.columns);
  const Matrix<Complex> weights(size_, residuals.columns);
  const auto forEachPanel = [&](const auto& visit) {
    for (Size first = 0; first < size_; first += panelWidth)
      visit(panels_[first / panelWidth],
            weights.rowRange(first, std::min(panelWidth, size_ - first)));
  };
  forEachPanel([&](const Panel& panel, View<Complex> own) {
    require(panel.products.rows == residuals.rows, "The vectors do not fit the space");
    team.throwIfCancelled();
    const View<Complex> products = panel.products.columnRange(0, own.rows);
    lapack::multiply<Complex>(1, products, Op::adjoint, residuals, Op::plain, 0, own);
    team.both(
        [&] { lapack::multiply<Complex>(-1, products, Op::plain, own, Op::plain, 1, residuals); },
        [&] {
          lapack::multiply<Complex>(1, panel.directions.columnRange(0, own.rows), Op::plain, own,
                                    Op::plain, 1, changes);
        });
  });
  return changes;
}

View<Complex> KrylovSpace::extend(View<Complex> directions, View<Complex> products, Team& team) {
  std::vector<double> lengths;
  for (Size column = 0; column < products.columns; ++column)
    lengths.push_back(std::sqrt(simd::squaredNorm(products.columnRange(column, 1))));
  const Matrix<Complex> known = project(products, team);
  const Matrix<Complex> weights(products.columns, 1);
  Size kept = 0;
  for (Size column = 0; column < products.columns; ++column) {
    const View<Complex> direction = directions.columnRange(column, 1);
    const View<Complex> product = products.columnRange(column, 1);
    for (Size row = 0; row < direction.rows; ++row) direction(row, 0) -= known(row, column);
    if (kept > 0) {
      const View<Complex> own = weights.rowRange(0, kept);
      lapack::multiply<Complex>(1, products.columnRange(0, kept), Op::adjoint, product, Op::plain,
                                0, own);
      lapack::multiply<Complex>(-1, products.columnRange(0, kept), Op::plain, own, Op::plain, 1,
                                product);
      lapack::multiply<Complex>(-1, directions.columnRange(0, kept), Op::plain, own, Op::plain, 1,
                                direction);
    }
    const double length = std::sqrt(simd::squaredNorm(product));
    if (!(length > leastNewShare * lengths[column])) continue;
    for (Size row = 0; row < direction.rows; ++row) {
      directions(row, kept) = direction(row, 0) / length;
      products(row, kept) = product(row, 0) / length;
    }
    ++kept;
  }
  append(directions.columnRange(0, kept), products.columnRange(0, kept));
  return products.columnRange(0, kept);
}

void KrylovSpace::append(View<Complex> directions, View<Complex> products) {
  for (Size column = 0; column < products.columns; ++column, ++size_) {
    if (size_ % panelWidth == 0)
      panels_.push_back({{products.rows, panelWidth}, {products.rows, panelWidth}});
    copy(directions.columnRange(column, 1),
         panels_.back().directions.columnRange(size_ % panelWidth, 1));
    copy(products.columnRange(column, 1),
         panels_.back().products.columnRange(size_ % panelWidth, 1));
  }
}

}  // namespace echolu
