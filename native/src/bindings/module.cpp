#include "bindings/call.hpp"
#include "core/lapack.hpp"
#include "core/team.hpp"
#include "simd/dispatch.hpp"

namespace echolu::bindings {
namespace {

Napi::Error namedError(Napi::Env env, const char* name, const char* message) {
  Napi::Error error = Napi::Error::New(env, message);
  error.Set("name", name);
  return error;
}

Napi::Value describeMachine(const Call& call) {
  auto kernels = Napi::Array::New(call.env());
  for (const simd::Kernels* set : simd::supportedKernels()) kernels[kernels.Length()] = set->name;
  auto machine = Napi::Object::New(call.env());
  machine["blas"] = lapack::kernelName();
  machine["kernels"] = kernels;
  return machine;
}

Napi::Value multiplySquares(const Call& call) {
  const Size size = call.whole(0);
  const auto factor = Matrix<std::complex<float>>::zeros(size, size);
  const Matrix<std::complex<float>> product(size, size);
  lapack::multiply(1, factor.view(), lapack::Op::plain, factor.view(), lapack::Op::plain, 0,
                   product.view());
  return call.nothing();
}

void defineRuntime(Napi::Object exports) {
  define(exports, "initialise", [](const Call& call) {
    static std::once_flag once;
    std::call_once(once, lapack::initialise);
    return call.nothing();
  });
  define(exports, "describeMachine", describeMachine);
  define(exports, "multiplySquares", multiplySquares);
  define(exports, "selectKernels", [](const Call& call) {
    simd::selectKernels(call[0].As<Napi::String>());
    return call.nothing();
  });
  define(exports, "release", [](const Call& call) {
    Handles::table().release(call.whole(0));
    return call.nothing();
  });
  define(exports, "reserveMemory", [](const Call& call) {
    Arena::shared().reserve();
    return call.nothing();
  });
  define(exports, "trimMemory", [](const Call& call) {
    Arena::shared().trim();
    return call.nothing();
  });
  define(exports, "limitMemory", [](const Call& call) {
    Arena::shared().limit(static_cast<Size>(call.number(0)), call[1].As<Napi::String>());
    return call.nothing();
  });
  define(exports, "evictMemory", [](const Call& call) {
    Arena::shared().evict();
    return call.nothing();
  });
  define(exports, "bytesInUse", [](const Call& call) {
    return call.value(static_cast<double>(Arena::shared().bytesInUse()));
  });
}

void defineTeam(Napi::Object exports) {
  define(exports, "createTeam",
         [](const Call& call) { return call.handle(std::make_shared<Team>()); });
  define(exports, "cancel", [](const Call& call) {
    call.object<Team>(0)->cancel();
    return call.nothing();
  });
  define(exports, "assist", [](const Call& call) {
    const auto team = call.object<Team>(0);
    team->throwIfCancelled();
    team->assist(std::chrono::microseconds(call.whole(1)));
    return call.nothing();
  });
  define(exports, "takeLoopTimes", [](const Call& call) -> Napi::Value {
    const LoopTimes times = std::exchange(Team::threadTimes(), {});
    auto result = Napi::Object::New(call.env());
    result["wall"] = times.wall;
    result["work"] = times.work;
    result["span"] = times.span;
    return result;
  });
  define(exports, "progress",
         [](const Call& call) { return call.value(call.object<Team>(0)->progress()); });
}

Napi::Object initialiseModule(Napi::Env /*env*/, Napi::Object exports) {
  defineRuntime(exports);
  defineTeam(exports);
  defineEquation(exports);
  defineFactor(exports);
  defineProduct(exports);
  defineSolve(exports);
  defineStructure(exports);
  return exports;
}

}  // namespace

void define(Napi::Object exports, const char* name, Operation operation) {
  const auto guarded = [operation](const Napi::CallbackInfo& info) {
    try {
      return operation(Call(info));
    } catch (const Napi::Error&) {
      throw;
    } catch (const InputError& error) {
      throw namedError(info.Env(), "InputError", error.what());
    } catch (const Cancelled& error) {
      throw namedError(info.Env(), "AbortError", error.what());
    } catch (const std::bad_alloc&) {
      throw namedError(info.Env(), "Error", "The machine ran out of memory");
    } catch (const std::exception& error) {
      throw namedError(info.Env(), "Error", error.what());
    }
  };
  exports[name] = Napi::Function::New(exports.Env(), guarded, name);
}

NODE_API_MODULE(echolu, initialiseModule)

}  // namespace echolu::bindings
