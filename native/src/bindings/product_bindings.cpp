#include "bindings/call.hpp"
#include "operator/operator.hpp"

namespace echolu::bindings {
namespace {

// act(product, vectors, team), with a row for each vector.
template <class Act>
Napi::Value transform(const Call& call, const Act& act) {
  const auto product = call.object<Product>(0);
  return call.rows(
      act(*product, transposed(call.columns(2, product->size())), *call.object<Team>(1)).view());
}

}  // namespace

void defineProduct(Napi::Object exports) {
  define(exports, "evaluateRows", [](const Call& call) {
    const auto matrix = call.derived<CheckedOperator, Operator>(0);
    return call.entries(matrix->rowsTimes(call.indices(2), call.columns(3, matrix->size()),
                                          call.number(4), *call.object<Team>(1)));
  });
  define(exports, "productBytes", [](const Call& call) {
    return call.value(call.object<Operator>(0)->productBytes(call.flag(1)));
  });
  define(exports, "createProduct", [](const Call& call) {
    const auto earlier = call[4].IsUndefined() ? nullptr : call.object<Product>(4);
    return call.handle(call.derived<CheckedOperator, Operator>(0)->product(
        call.flag(2), call.number(3), earlier.get(), *call.object<Team>(1)));
  });
  define(exports, "multiply", [](const Call& call) {
    return transform(call, [&](auto& product, Matrix<Complex> vectors, Team& team) {
      return product.times(vectors, {call.number(3), call.number(4)}, team);
    });
  });
  define(exports, "multiplyInRows", [](const Call& call) {
    return transform(call, [&](auto& product, Matrix<Complex> vectors, Team& team) {
      return product.timesInRows(call.indices(3), vectors, team);
    });
  });
  define(exports, "solveOwnBlocks", [](const Call& call) {
    return transform(call, [](const auto& product, Matrix<Complex> vectors, Team& team) {
      product.solveOwnBlocks(vectors, team);
      return vectors;
    });
  });
}

}  // namespace echolu::bindings
