#include "factor/sweep.hpp"

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "core/panels.hpp"

namespace echolu {
namespace {

using lapack::Op;

// From this many vectors on, packing them once is faster than gathering and scattering them for
// BLAS.
constexpr Size fewestPacked = 8;

// The pieces that a step's two triangular factors are made of, acting on vectors.
template <class Real, class Stored>
class StepAction {
 public:
  using Entry = std::complex<Real>;

  StepAction(const Step& step, View<Entry> vectors)
      : parts_(step.parts<Stored>()), vectors_(vectors), redundant_(gather(parts_.redundant)) {}

  // x(R) += sign Tᵀ x(S)
  void interpolateRedundant(double sign) {
    lapack::multiply<Real>(sign, asReal(gather(skeleton()).view()), Op::plain, interpolation(),
                           Op::plain, 1, asReal(redundant_.view()));
  }

  // x(S) += sign T x(R)
  void interpolateSkeleton(double sign) {
    const Matrix<Entry> values = gather(skeleton());
    lapack::multiply<Real>(sign, asReal(redundant_.view()), Op::plain, interpolation(),
                           Op::transposed, 1, asReal(values.view()));
    scatter(values, skeleton());
  }

  // x(unknowns) += sign sideᵀ x(R)
  void spread(double sign, const StepSide<Stored>& side) {
    const bool isPacked = vectors_.rows >= fewestPacked;
    const auto packed = isPacked ? Panels<Real>(redundant_, {-sign, -sign}) : Panels<Real>();
    forEachPanel(side, [&](View<Entry> basis, View<Entry> coefficients, std::span<const Index> to) {
      if (isPacked) {
        const auto part = Selection<Real>(vectors_).withColumns(to);
        to.size() == basis.columns ? packed.subtractProduct(basis, part)
                                   : packed.times(basis).subtractProduct(coefficients, part);
        return;
      }
      const Matrix<Entry> values = gather(to);
      if (to.size() == basis.columns) {
        lapack::multiply<Entry>(sign, redundant_, Op::plain, basis, Op::plain, 1, values);
      } else {
        const auto terms = Matrix<Entry>::temporary(values.rows, basis.columns);
        lapack::multiply<Entry>(1, redundant_, Op::plain, basis, Op::plain, 0, terms);
        lapack::multiply<Entry>(sign, terms, Op::plain, coefficients, Op::plain, 1, values);
      }
      scatter(values, to);
    });
  }

  // x(R) += sign side x(unknowns)
  void collect(double sign, const StepSide<Stored>& side) {
    forEachPanel(
        side, [&](View<Entry> basis, View<Entry> coefficients, std::span<const Index> from) {
          if (vectors_.rows >= fewestPacked) {
            Panels<Real> packed(Selection<Real>(vectors_).withColumns(from), {-sign, -sign});
            if (from.size() != basis.columns) packed = packed.times(transposed(coefficients));
            packed.subtractProduct(transposed(basis), redundant_);
            return;
          }
          Matrix<Entry> values = gather(from);
          if (from.size() != basis.columns) {
            auto terms = Matrix<Entry>::temporary(values.rows, basis.columns);
            lapack::multiply<Entry>(1, values, Op::plain, coefficients, Op::transposed, 0, terms);
            values = std::move(terms);
          }
          lapack::multiply<Entry>(sign, values, Op::plain, basis, Op::transposed, 1, redundant_);
        });
  }

  void solvePivot(Op op) {
    Matrix<Entry> spare;
    multiplyRedundant(inPrecision(parts_.inverse, spare), op);
  }

  void applyPivot() {
    const auto pivot = Matrix<Complex>::copyOf(parts_.inverse);
    lapack::invert(pivot);
    Matrix<Entry> spare;
    multiplyRedundant(inPrecision(pivot.view(), spare), Op::plain);
  }

  [[nodiscard]] const StepParts<Stored>& parts() const { return parts_; }
  void storeRedundant() { scatter(redundant_, parts_.redundant); }

 private:
  [[nodiscard]] std::span<const Index> skeleton() const {
    return parts_.lower.unknowns.first(parts_.interpolation.rows);
  }

  View<Real> interpolation() { return inPrecision(parts_.interpolation, interpolation_); }

  // x(R) = op(matrix) x(R), where x is a row.
  void multiplyRedundant(View<Entry> matrix, Op op) {
    auto product = Matrix<Entry>::temporary(redundant_.rows, redundant_.columns);
    lapack::multiply<Entry>(1, redundant_, Op::plain, matrix,
                            op == Op::plain ? Op::transposed : Op::plain, 0, product);
    redundant_ = std::move(product);
  }

  // Panels stay in the cache between their gathering, their conversion and their product.
  template <class Use>
  void forEachPanel(const StepSide<Stored>& side, const Use& use) const {
    constexpr Size widest = 256;
    Matrix<Entry> spareBasis;
    Matrix<Entry> spareCoefficients;
    std::span<const Index> unknowns = side.unknowns;
    std::complex<Stored>* coefficients = side.coefficients;
    Size column = 0;
    for (const auto [count, width] : side.segments) {
      if (width > 0 && width < count) {
        const View<std::complex<Stored>> stored{coefficients, width, count, width};
        use(inPrecision(side.basis.columnRange(column, width), spareBasis),
            inPrecision(stored, spareCoefficients), unknowns.first(count));
        coefficients += Size{width} * count;
      }
      for (Size first = 0; width == count && first < count; first += widest) {
        const Size size = std::min(widest, count - first);
        use(inPrecision(side.basis.columnRange(column + first, size), spareBasis), {},
            unknowns.subspan(first, size));
      }
      column += width;
      unknowns = unknowns.subspan(count);
    }
  }

  [[nodiscard]] Matrix<Entry> gather(std::span<const Index> unknowns) const {
    auto values = Matrix<Entry>::temporary(vectors_.rows, unknowns.size());
    for (Size column = 0; column < unknowns.size(); ++column) {
      std::copy_n(vectors_.column(unknowns[column]), values.rows, values.column(column));
    }
    return values;
  }

  void scatter(View<Entry> values, std::span<const Index> unknowns) const {
    for (Size column = 0; column < unknowns.size(); ++column) {
      std::copy_n(values.column(column), values.rows, vectors_.column(unknowns[column]));
    }
  }

  StepParts<Stored> parts_;
  View<Entry> vectors_;
  Matrix<Entry> redundant_;
  Matrix<Real> interpolation_;
};

template <class Action>
void act(Action step, Sweep kind) {
  const auto& parts = step.parts();
  switch (kind) {
    case Sweep::solveLower:
      step.interpolateRedundant(-1);
      step.solvePivot(Op::plain);
      step.spread(-1, parts.lower);
      break;
    case Sweep::solveUpper:
      step.collect(-1, parts.upper);
      step.interpolateSkeleton(-1);
      break;
    case Sweep::applyUpper:
      step.interpolateSkeleton(1);
      step.collect(1, parts.upper);
      break;
    case Sweep::applyLower:
      step.spread(1, parts.lower);
      step.applyPivot();
      step.interpolateRedundant(1);
      break;
    case Sweep::solveUpperTransposed:
      step.interpolateRedundant(-1);
      step.spread(-1, parts.upper);
      break;
    case Sweep::solveLowerTransposed:
      step.collect(-1, parts.lower);
      step.solvePivot(Op::transposed);
      step.interpolateSkeleton(-1);
      break;
  }
  step.storeRedundant();
}

}  // namespace

template <class Real>
void sweep(const Step& step, Sweep kind, View<std::complex<Real>> vectors) {
  require(step.header().unknowns == vectors.columns, "The vectors do not fit the factors");
  if (step.header().realBytes == sizeof(float)) {
    act(StepAction<Real, float>(step, vectors), kind);
  } else {
    act(StepAction<Real, double>(step, vectors), kind);
  }
}

template void sweep(const Step&, Sweep, View<std::complex<float>>);
template void sweep(const Step&, Sweep, View<Complex>);

}  // namespace echolu
