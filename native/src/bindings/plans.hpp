#pragma once

#include "bindings/call.hpp"
#include "surface/close_rules.hpp"

namespace echolu::bindings {

// See `QuadraturePlan` in addon.ts.
inline std::vector<QuadraturePlan> plansOf(const Napi::Value& value) {
  const auto list = value.As<Napi::Array>();
  std::vector<QuadraturePlan> plans;
  for (Index order = 0; order < list.Length(); ++order) {
    const auto plan = list.Get(order).As<Napi::Object>();
    const auto number = [&](const char* key) { return plan.Get(key).As<Napi::Number>(); };
    plans.push_back({number("nearRadius"), number("separation"),
                     number("piecePoints").Uint32Value(), number("radialPoints").Uint32Value(),
                     number("angularDensity")});
  }
  return plans;
}

}  // namespace echolu::bindings
