#include "bindings/call.hpp"
#include "bindings/plans.hpp"
#include "core/krylov.hpp"
#include "structure/navier_operator.hpp"
#include "structure/shell.hpp"

namespace echolu::bindings {
namespace {

void defineKrylov(Napi::Object exports) {
  define(exports, "createKrylovSpace",
         [](const Call& call) { return call.handle(std::make_shared<KrylovSpace>()); });
  define(exports, "projectResiduals", [](const Call& call) {
    return call.entries(call.object<KrylovSpace>(0)->project(call.columns(2, call.whole(3)),
                                                             *call.object<Team>(1)));
  });
  define(exports, "extendSpace", [](const Call& call) {
    const View<Complex> directions = call.columns(2, call.whole(4));
    const View<Complex> products = call.columns(3, call.whole(4));
    require(directions.columns == products.columns, "Each direction needs its product");
    return call.entries(Matrix<Complex>::copyOf(
        call.object<KrylovSpace>(0)->extend(directions, products, *call.object<Team>(1))));
  });
}

}  // namespace

void defineStructure(Napi::Object exports) {
  defineKrylov(exports);
  define(exports, "createNavierOperator", [](const Call& call) {
    const auto solids = recordsOf<NavierOperator::Solid>(call[2]);
    require(solids.size() == 1, "An operator has one solid");
    return call.handle<Operator>(std::make_shared<NavierOperator>(
        call.object<Surface>(0), plansOf(call[1]), solids.front()));
  });
  define(exports, "tractionLoad", [](const Call& call) {
    return call.array<double>(
        call.derived<NavierOperator, Operator>(0)->tractionLoad(call.whole(1), call.complexes(2)));
  });
  define(exports, "createShell", [](const Call& call) {
    return call.handle(std::make_shared<Shell>(
        *call.object<Surface>(0), recordsOf<RulePoint>(call[2]), call.indices(3),
        recordsOf<ShellMaterial>(call[4]), recordsOf<Station>(call[5]), *call.object<Team>(1)));
  });
  define(exports, "moveShell", [](const Call& call) {
    const auto shell = call.object<Shell>(0);
    return call.entries(shell->move(call.columns(2, shell->stationCount()),
                                    recordsOf<PointForce>(call[3]), *call.object<Team>(1)));
  });
}

}  // namespace echolu::bindings
