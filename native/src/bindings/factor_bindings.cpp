#include "bindings/call.hpp"
#include "factor/front.hpp"

namespace echolu::bindings {
namespace {

template <class Real>
Napi::Value createWorkspace(const Call& call) {
  return call.handle(std::make_shared<Workspace<Real>>(call.object<Operator>(0), call.indices(2),
                                                       call.whole(3), *call.object<Team>(1)));
}

// See `ProxySphere` in addon.ts.
ProxySphere proxySphereOf(const Napi::Object& given) {
  const std::span<double> centre = arrayOf<double>(given["centre"]);
  const std::span<double> directions = arrayOf<double>(given["directions"]);
  require(centre.size() == 3, "A proxy sphere is malformed");
  ProxySphere sphere{Point::at(centre.data()), given.Get("radius").As<Napi::Number>(), {}};
  for (Size at = 0; at + 2 < directions.size(); at += 3) {
    sphere.directions.push_back(Point::at(&directions[at]));
  }
  return sphere;
}

Napi::Value openFront(const Call& call) {
  Surroundings surroundings;
  surroundings.near.assign(call.indices(3).begin(), call.indices(3).end());
  surroundings.shell.assign(call.indices(4).begin(), call.indices(4).end());
  if (call[5].IsObject()) surroundings.sphere = proxySphereOf(call[5].As<Napi::Object>());
  return call.withEitherPrecision<Workspace>(
      0, [&]<class Real>(const std::shared_ptr<Workspace<Real>>& workspace) {
        return call.handle(std::make_shared<Front<Real>>(
            workspace, call.whole(2), std::move(surroundings), call.object<Team>(1)));
      });
}

void defineWorkspace(Napi::Object exports) {
  define(exports, "createWorkspace", [](const Call& call) {
    return call.flag(4) ? createWorkspace<float>(call) : createWorkspace<double>(call);
  });
  define(exports, "operatorPositions", [](const Call& call) {
    return call.array<double>(call.object<Operator>(0)->positions());
  });
  define(exports, "regroup", [](const Call& call) {
    return call.withEitherPrecision<Workspace>(0, [&](const auto& workspace) {
      workspace->regroup(call.indices(1));
      return call.nothing();
    });
  });
  define(exports, "deferUpdates", [](const Call& call) {
    return call.withEitherPrecision<Workspace>(0, [&](const auto& workspace) {
      workspace->deferUpdates();
      return call.nothing();
    });
  });
  define(exports, "cellSizes", [](const Call& call) {
    return call.withEitherPrecision<Workspace>(0, [&](const auto& workspace) {
      std::vector<Index> sizes;
      sizes.reserve(workspace->cells.size());
      for (const auto& cell : workspace->cells) {
        sizes.push_back(static_cast<Index>(cell.active.size()));
      }
      return call.array<Index>(sizes);
    });
  });
}

void defineFront(Napi::Object exports) {
  define(exports, "openFront", openFront);
  define(exports, "decompose", [](const Call& call) {
    return call.withEitherPrecision<Front>(0, [&](const auto& front) -> Napi::Value {
      front->decompose(call.number(1));
      auto split = Napi::Object::New(call.env());
      split["skeleton"] = call.array<Index>(front->skeleton());
      split["redundant"] = call.array<Index>(front->redundant());
      return split;
    });
  });
  define(exports, "sparsify", [](const Call& call) {
    return call.withEitherPrecision<Front>(0, [&](const auto& front) {
      front->sparsify(call.number(1));
      return call.nothing();
    });
  });
  define(exports, "eliminate", [](const Call& call) {
    return call.withEitherPrecision<Front>(0, [&](const auto& front) {
      return call.handle(std::make_shared<Step>(front->eliminate()));
    });
  });
}

void defineSteps(Napi::Object exports) {
  define(exports, "stepLength", [](const Call& call) {
    return call.value(static_cast<double>(call.object<Step>(0)->bytes().size()));
  });
  define(exports, "copyStep", [](const Call& call) {
    const auto step = call.object<Step>(0);
    const std::span<std::uint8_t> into = arrayOf<std::uint8_t>(call[1]);
    require(into.size() == step->bytes().size(), "The buffer does not fit the step");
    std::ranges::copy(step->bytes(), std::as_writable_bytes(into).begin());
    return call.nothing();
  });
  define(exports, "parseStep", [](const Call& call) {
    return call.handle(std::make_shared<Step>(
        Step::fromBytes(std::as_bytes(arrayOf<std::uint8_t>(call[0])), call.whole(1))));
  });
  define(exports, "logDeterminant", [](const Call& call) {
    const Step::Header header = call.object<Step>(0)->header();
    return call.complex({header.logModulus, header.argument});
  });
}

}  // namespace

void defineFactor(Napi::Object exports) {
  defineWorkspace(exports);
  defineFront(exports);
  defineSteps(exports);
}

}  // namespace echolu::bindings
