#include "bindings/call.hpp"
#include "core/lapack.hpp"
#include "equation/plane_waves.hpp"
#include "factor/sweep.hpp"

namespace echolu::bindings {
namespace {

template <class Real>
using Vectors = Matrix<std::complex<Real>>;

template <class Real>
Napi::Value planeWaves(const Call& call) {
  const auto equation = call.object<Equation>(0);
  auto vectors = std::make_shared<Vectors<Real>>(call.reals(1).size() / 3, equation->size());
  fillPlaneWaves<Real>(*equation, call.reals(1), *vectors);
  return call.handle(std::move(vectors));
}

// In JavaScript the vectors lie one after another.
template <class Real>
Napi::Value createVectors(const Call& call) {
  const std::span<Complex> values = call.complexes(0);
  const Size count = call.whole(1);
  require(count > 0 && values.size() % count == 0, "The values do not make whole vectors");
  const Size size = values.size() / count;
  auto vectors = std::make_shared<Vectors<Real>>(count, size);
  transposeInto(View<Complex>{values.data(), size, count, size}, vectors->view());
  return call.handle(std::move(vectors));
}

Napi::Value readVectors(const Call& call) {
  return call.withEitherPrecision<Vectors>(
      0, [&](const auto& vectors) { return call.rows(vectors->view()); });
}

}  // namespace

void defineSolve(Napi::Object exports) {
  define(exports, "planeWaves", [](const Call& call) {
    return call.flag(2) ? planeWaves<float>(call) : planeWaves<double>(call);
  });
  define(exports, "createVectors", [](const Call& call) {
    return call[2].IsBoolean() && call.flag(2) ? createVectors<float>(call)
                                               : createVectors<double>(call);
  });
  define(exports, "readVectors", readVectors);
  define(exports, "invert", [](const Call& call) {
    const View<Complex> matrix = call.columns(0, call.whole(1));
    require(matrix.rows == matrix.columns, "The matrix is not square");
    return call.complex(lapack::invert(matrix));
  });
  define(exports, "leastSingularVector", [](const Call& call) {
    return call.array<double>(lapack::leastSingularVector(call.columns(0, call.whole(1))));
  });
  define(exports, "sweep", [](const Call& call) {
    call.object<Team>(1)->throwIfCancelled();
    require(call.whole(2) <= static_cast<Index>(Sweep::solveLowerTransposed),
            "There is no such sweep");
    return call.withEitherPrecision<Vectors>(3, [&](const auto& vectors) {
      sweep(*call.object<Step>(0), static_cast<Sweep>(call.whole(2)), vectors->view());
      return call.nothing();
    });
  });
  define(exports, "pairedFarField", [](const Call& call) {
    return call.withEitherPrecision<Vectors>(2, [&](const auto& vectors) {
      return call.array<double>(
          pairedFarField(*call.object<Equation>(0), call.reals(1), vectors->view()));
    });
  });
  define(exports, "fullFarField", [](const Call& call) {
    return call.withEitherPrecision<Vectors>(3, [&](const auto& vectors) {
      return call.array<double>(fullFarField(*call.object<Equation>(0), call.reals(2),
                                             vectors->view(), *call.object<Team>(1)));
    });
  });
}

}  // namespace echolu::bindings
