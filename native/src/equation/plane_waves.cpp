#include "equation/plane_waves.hpp"

#include <numbers>

#include "core/errors.hpp"
#include "core/lapack.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

constexpr double farFieldScale = 0.25 / std::numbers::pi;

// The plane waves of a set of directions, with their reflections, at one node at a time.
class Waves {
 public:
  Waves(std::span<const double> directions, const Domain& domain)
      : count_(simd::padded(directions.size() / 3)),
        domain_(domain),
        directions_(3 * count_),
        values_(2 * count_),
        reflected_(2 * count_) {
    for (Size index = 0; index < directions.size(); ++index) {
      directions_[index % 3 * count_ + index / 3] = directions[index];
    }
  }

  // With a and b for a row, and with c and d for a column.
  void evaluate(Size unknown, bool isRow) {
    for (const Image& image : domain_.images) {
      const bool isFirst = &image == domain_.images.data();
      const simd::Node node = image.of(domain_.nodes[unknown]);
      fill(node, isRow ? node.a : node.c, isRow ? node.b : node.d, isFirst ? values_ : reflected_);
      for (Size at = 0; !isFirst && at < values_.size(); ++at) values_[at] += reflected_[at];
    }
  }

  Complex operator[](Size direction) const {
    return {values_[direction], values_[count_ + direction]};
  }

 private:
  // (value + slope ∂/∂n) e^(−ik d·x) for each direction d.
  void fill(const simd::Node& node, simd::Scalar value, simd::Scalar slope,
            std::vector<double>& parts) const {
    if (domain_.wavenumber.im == 0) {
      simd::kernels().planeWaves(node, value, slope, directions_.data(), count_,
                                 domain_.wavenumber.re, parts.data());
      return;
    }
    const Complex rate = Complex(0, -1) * simd::toComplex(domain_.wavenumber);
    for (Size at = 0; at < count_; ++at) {
      const Point way{directions_[at], directions_[count_ + at], directions_[2 * count_ + at]};
      const Complex wave = std::exp(rate * dot(way, Point::at(node.position))) *
                           (simd::toComplex(value) +
                            simd::toComplex(slope) * rate * dot(way, Point::at(node.normal)));
      parts[at] = wave.real();
      parts[count_ + at] = wave.imag();
    }
  }

  Size count_;
  const Domain& domain_;
  std::vector<double> directions_;
  std::vector<double> values_;
  std::vector<double> reflected_;
};

void requireFit(const Equation& equation, std::span<const double> directions, Size rows,
                Size columns) {
  require(directions.size() == 3 * rows && columns == equation.size(),
          "The vectors do not fit the directions or the equation");
}

}  // namespace

template <class Real>
void fillPlaneWaves(const Equation& equation, std::span<const double> directions,
                    View<std::complex<Real>> vectors) {
  requireFit(equation, directions, vectors.rows, vectors.columns);
  Waves waves(directions, equation.domains.front());
  for (Size unknown = 0; unknown < equation.size(); ++unknown) {
    waves.evaluate(unknown, true);
    for (Size row = 0; row < vectors.rows; ++row) {
      vectors(row, unknown) = static_cast<std::complex<Real>>(-waves[row]);
    }
  }
}

template <class Real>
std::vector<Complex> pairedFarField(const Equation& equation, std::span<const double> directions,
                                    View<std::complex<Real>> densities) {
  requireFit(equation, directions, densities.rows, densities.columns);
  Waves waves(directions, equation.domains.front());
  std::vector<Complex> amplitudes(densities.rows);
  for (Size unknown = 0; unknown < equation.size(); ++unknown) {
    waves.evaluate(unknown, false);
    for (Size row = 0; row < densities.rows; ++row) {
      amplitudes[row] += waves[row] * static_cast<Complex>(densities(row, unknown));
    }
  }
  for (Complex& amplitude : amplitudes) amplitude *= farFieldScale;
  return amplitudes;
}

template <class Real>
std::vector<Complex> fullFarField(const Equation& equation, std::span<const double> directions,
                                  View<std::complex<Real>> densities, Team& team) {
  constexpr Size grain = 128;
  const Size count = directions.size() / 3;
  requireFit(equation, directions, count, densities.columns);
  std::vector<Complex> amplitudes(count * densities.rows);
  const View<Complex> result{amplitudes.data(), count, densities.rows, count};
  team.parallelRanges(count, grain, [&](Size firstDirection, Size height) {
    Waves waves(directions.subspan(3 * firstDirection, 3 * height), equation.domains.front());
    const Matrix<Complex> block(height, grain);
    Matrix<Complex> spare;
    for (Size first = 0; first < equation.size(); first += grain) {
      const Size width = std::min(grain, equation.size() - first);
      for (Size column = 0; column < width; ++column) {
        waves.evaluate(first + column, false);
        for (Size row = 0; row < height; ++row) block(row, column) = waves[row];
      }
      lapack::multiply<Complex>(farFieldScale, block.columnRange(0, width), lapack::Op::plain,
                                inPrecision(densities.columnRange(first, width), spare),
                                lapack::Op::transposed, 1, result.rowRange(firstDirection, height));
    }
  });
  return amplitudes;
}

using Directions = std::span<const double>;
template void fillPlaneWaves(const Equation&, Directions, View<std::complex<float>>);
template void fillPlaneWaves(const Equation&, Directions, View<Complex>);
template std::vector<Complex> pairedFarField(const Equation&, Directions,
                                             View<std::complex<float>>);
template std::vector<Complex> pairedFarField(const Equation&, Directions, View<Complex>);
template std::vector<Complex> fullFarField(const Equation&, Directions, View<std::complex<float>>,
                                           Team&);
template std::vector<Complex> fullFarField(const Equation&, Directions, View<Complex>, Team&);

}  // namespace echolu
