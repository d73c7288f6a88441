#include <deque>

#include "bindings/call.hpp"
#include "equation/far_product.hpp"
#include "equation/near_product.hpp"

namespace echolu::bindings {
namespace {

std::vector<BoundedKernel> kernelsOf(const Equation& equation) {
  std::vector<BoundedKernel> kernels;
  for (const Domain& domain : equation.domains) {
    if (!domain.members.empty()) kernels.emplace_back(*equation.surface, domain);
  }
  return kernels;
}

// An equation's matrix, ready to multiply without being formed or factored.
template <class Real>
class Product {
 public:
  Product(std::shared_ptr<const Equation> source, double tolerance, double mostBytes, Team& team)
      : equation_(std::move(source)),
        kernels_(kernelsOf(*equation_)),
        near_(*equation_, kernels_, mostBytes, team) {
    for (const BoundedKernel& kernel : kernels_)
      far_.emplace_back(*equation_->surface, kernel, tolerance, team);
  }

  [[nodiscard]] Size size() const { return equation_->size(); }
  [[nodiscard]] const NearProduct<Real>& nearPart() const { return near_; }

  [[nodiscard]] Matrix<Complex> times(View<Complex> vectors, bool isRough, Team& team) {
    const auto from = Matrix<std::complex<Real>>::copyOf(vectors);
    const auto to = Matrix<std::complex<Real>>::zeros(from.rows, from.columns);
    for (FarProduct<Real>& domain : far_) domain.add(from, to, isRough, team);
    near_.add(from, to, team);
    return Matrix<Complex>::copyOf(to.view());
  }

 private:
  std::shared_ptr<const Equation> equation_;
  std::vector<BoundedKernel> kernels_;
  NearProduct<Real> near_;
  std::deque<FarProduct<Real>> far_;
};

template <class Real>
Napi::Value createProduct(const Call& call) {
  return call.handle(std::make_shared<Product<Real>>(call.object<Equation>(0), call.number(2),
                                                     call.number(4), *call.object<Team>(1)));
}

// act(product, vectors, team), on vectors that lie one after another in JavaScript.
template <class Act>
Napi::Value transform(const Call& call, const Act& act) {
  return call.withEitherPrecision<Product>(0, [&](const auto& product) {
    const std::span<Complex> values = call.complexes(2);
    const Size size = product->size();
    require(!values.empty() && values.size() % size == 0, "The values do not make whole vectors");
    const Matrix<Complex> result = transposed(
        act(*product, transposed(View<Complex>{values.data(), size, values.size() / size, size}),
            *call.object<Team>(1))
            .view());
    return call.array<double>(std::span(result.data, values.size()));
  });
}

}  // namespace

void defineProduct(Napi::Object exports) {
  define(exports, "productBytes", [](const Call& call) {
    const auto equation = call.object<Equation>(0);
    return call.value(call.flag(1) ? NearProduct<float>::bytesFor(*equation)
                                   : NearProduct<double>::bytesFor(*equation));
  });
  define(exports, "createProduct", [](const Call& call) {
    return call.flag(3) ? createProduct<float>(call) : createProduct<double>(call);
  });
  define(exports, "multiply", [](const Call& call) {
    return transform(call, [](auto& product, Matrix<Complex> vectors, Team& team) {
      return product.times(vectors, false, team);
    });
  });
  define(exports, "multiplyRoughly", [](const Call& call) {
    return transform(call, [](auto& product, Matrix<Complex> vectors, Team& team) {
      return product.times(vectors, true, team);
    });
  });
  define(exports, "solveOwnBlocks", [](const Call& call) {
    return transform(call, [](const auto& product, Matrix<Complex> vectors, Team& team) {
      product.nearPart().solveOwnBlocks(vectors, team);
      return vectors;
    });
  });
}

}  // namespace echolu::bindings
