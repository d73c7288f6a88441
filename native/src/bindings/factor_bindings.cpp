#include "bindings/call.hpp"
#include "factor/front.hpp"

namespace echolu::bindings {
namespace {

template <class Real>
Napi::Value createWorkspace(const Call& call) {
  return call.handle(std::make_shared<Workspace<Real>>(call.object<Equation>(0), call.indices(2),
                                                       call.whole(3), *call.object<Team>(1)));
}

// A proxy sphere is {centre, radius, directions, coefficients}: see `ProxySphere` in addon.ts.
void readProxySphere(const Napi::Object& sphere, Surroundings& surroundings) {
  const std::span<double> centre = arrayOf<double>(sphere["centre"]);
  const std::span<double> directions = arrayOf<double>(sphere["directions"]);
  const std::span<double> sizes = arrayOf<double>(sphere["coefficients"]);
  require(centre.size() == 3 && sizes.size() == 4, "A proxy sphere is malformed");
  surroundings.centre = Point::at(centre.data());
  surroundings.radius = sphere.Get("radius").As<Napi::Number>();
  for (Size at = 0; at + 2 < directions.size(); at += 3) {
    simd::Node node{{}, {}, {sizes[0], 0}, {sizes[1], 0}, {sizes[2], 0}, {sizes[3], 0}};
    const Point normal = Point::at(&directions[at]);
    normal.storeTo(node.normal);
    (surroundings.centre + normal * surroundings.radius).storeTo(node.position);
    surroundings.proxies.push_back(node);
  }
}

Napi::Value openFront(const Call& call) {
  Surroundings surroundings;
  surroundings.near.assign(call.indices(3).begin(), call.indices(3).end());
  surroundings.shell.assign(call.indices(4).begin(), call.indices(4).end());
  if (call[5].IsObject()) readProxySphere(call[5].As<Napi::Object>(), surroundings);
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
  define(exports, "regroup", [](const Call& call) {
    return call.withEitherPrecision<Workspace>(0, [&](const auto& workspace) {
      workspace->regroup(call.indices(1));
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
