#pragma once

#include <napi.h>

#include <cstring>
#include <span>
#include <vector>

#include "bindings/handles.hpp"
#include "core/matrix.hpp"

namespace echolu::bindings {

template <class T>
std::span<T> arrayOf(const Napi::Value& value) {
  constexpr auto type = std::is_same_v<T, double>  ? napi_float64_array
                        : std::is_same_v<T, Index> ? napi_uint32_array
                                                   : napi_uint8_array;
  require(value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type,
          "An argument is not the right kind of typed array");
  auto array = value.As<Napi::TypedArrayOf<T>>();
  return {array.Data(), array.ElementLength()};
}

// A Float64Array that holds whole records of doubles.
template <class Record>
std::vector<Record> recordsOf(const Napi::Value& value) {
  const std::span<double> numbers = arrayOf<double>(value);
  require(numbers.size_bytes() % sizeof(Record) == 0, "An array ends inside a record");
  const auto* first = reinterpret_cast<const Record*>(numbers.data());
  return {first, first + numbers.size_bytes() / sizeof(Record)};
}

// The arguments of a call from JavaScript, checked as they are read, and its ways to answer.
class Call {
 public:
  explicit Call(const Napi::CallbackInfo& info) : info_(info) {}

  Napi::Value operator[](Size index) const { return info_[index]; }
  [[nodiscard]] Napi::Env env() const { return info_.Env(); }
  [[nodiscard]] double number(Size index) const { return info_[index].As<Napi::Number>(); }
  [[nodiscard]] Index whole(Size index) const { return info_[index].As<Napi::Number>(); }
  [[nodiscard]] bool flag(Size index) const { return info_[index].As<Napi::Boolean>(); }
  [[nodiscard]] std::span<double> reals(Size index) const { return arrayOf<double>(info_[index]); }
  [[nodiscard]] std::span<Index> indices(Size index) const { return arrayOf<Index>(info_[index]); }
  // Pairs of a real and an imaginary part.
  [[nodiscard]] std::span<Complex> complexes(Size index) const {
    const std::span<double> parts = reals(index);
    return {reinterpret_cast<Complex*>(parts.data()), parts.size() / 2};
  }
  // Complex vectors of this size, which lie one after another.
  [[nodiscard]] View<Complex> columns(Size index, Size size) const {
    const std::span<Complex> values = complexes(index);
    require(size > 0 && !values.empty() && values.size() % size == 0,
            "The values do not make whole vectors");
    return {values.data(), size, values.size() / size, size};
  }

  template <class T>
  [[nodiscard]] std::shared_ptr<T> object(Size index) const {
    auto found = Handles::table().find<T>(whole(index));
    require(found != nullptr, "A handle is of the wrong type");
    return found;
  }

  // An object whose handle was made for its base class.
  template <class T, class Base>
  [[nodiscard]] std::shared_ptr<T> derived(Size index) const {
    auto found = std::dynamic_pointer_cast<T>(object<Base>(index));
    require(found != nullptr, "A handle is of the wrong type");
    return found;
  }

  // use(object), for an object that is either an Of<float> or an Of<double>.
  template <template <class> class Of, class Use>
  [[nodiscard]] Napi::Value withEitherPrecision(Size index, const Use& use) const {
    if (const auto single = Handles::table().find<Of<float>>(whole(index))) return use(single);
    return use(object<Of<double>>(index));
  }

  template <class T>
  [[nodiscard]] Napi::Value handle(std::shared_ptr<T> created) const {
    return Napi::Number::New(env(), Handles::table().add(std::move(created)));
  }

  // A typed array of Element with the bytes of `values`.
  template <class Element, class Values>
  [[nodiscard]] Napi::Value array(const Values& values) const {
    const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
    auto result = Napi::TypedArrayOf<Element>::New(env(), bytes.size() / sizeof(Element));
    if (!bytes.empty()) std::memcpy(result.Data(), bytes.data(), bytes.size());
    return result;
  }

  // Column after column.
  [[nodiscard]] Napi::Value entries(const Matrix<Complex>& matrix) const {
    return array<double>(std::span(matrix.data, matrix.rows * matrix.columns));
  }
  // Row after row.
  template <class T>
  [[nodiscard]] Napi::Value rows(View<T> matrix) const {
    auto result = Napi::Float64Array::New(env(), 2 * matrix.rows * matrix.columns);
    transposeInto(matrix, View<Complex>{reinterpret_cast<Complex*>(result.Data()), matrix.columns,
                                        matrix.rows, matrix.columns});
    return result;
  }
  [[nodiscard]] Napi::Value value(double result) const { return Napi::Number::New(env(), result); }
  [[nodiscard]] Napi::Value complex(Complex result) const {
    return array<double>(std::vector{result});
  }
  [[nodiscard]] Napi::Value nothing() const { return env().Undefined(); }

 private:
  const Napi::CallbackInfo& info_;
};

using Operation = Napi::Value (*)(const Call&);

// Exports an operation, turning its exceptions into JavaScript errors.
void define(Napi::Object exports, const char* name, Operation operation);

void defineEquation(Napi::Object exports);
void defineFactor(Napi::Object exports);
void defineProduct(Napi::Object exports);
void defineSolve(Napi::Object exports);
void defineStructure(Napi::Object exports);

}  // namespace echolu::bindings
