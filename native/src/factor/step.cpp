#include "factor/step.hpp"

#include <cmath>
#include <cstring>

#include "core/errors.hpp"

namespace echolu {
namespace {

// Keeps every size below far from overflow.
constexpr Index mostUnknowns = Index{1} << 28U;

// The lists end on a multiple of 8 bytes.
Size listLength(const Step::Header& header) {
  return (Size{header.redundant} + header.rows + header.columns + 1) / 2 * 2;
}

Size byteCount(const Step::Header& header) {
  const Size perRedundant =
      header.skeleton + 2 * (Size{header.redundant} + header.rows + header.columns);
  return sizeof header + listLength(header) * sizeof(Index) +
         Size{header.realBytes} * header.redundant * perRedundant;
}

void requireWhole(bool condition, const char* fault) {
  if (!condition) throw InputError(fault);
}

}  // namespace

Step::Step(const Header& sizes) : header_(sizes), bytes_(byteCount(sizes), 1) {
  std::memcpy(bytes_.data, &header_, sizeof header_);
  std::memset(bytes_.data + sizeof header_, 0, listLength(header_) * sizeof(Index));
}

Step Step::fromBytes(std::span<const std::byte> bytes, Size unknowns) {
  Header header;
  requireWhole(bytes.size() >= sizeof header, "is too short");
  std::memcpy(&header, bytes.data(), sizeof header);
  const Size largest = std::max({header.redundant, header.rows, header.columns});
  requireWhole((header.realBytes == sizeof(float) || header.realBytes == sizeof(double)) &&
                   header.unknowns == unknowns && header.redundant > 0 &&
                   largest <= std::min<Size>(unknowns, mostUnknowns) &&
                   header.skeleton <= std::min(header.rows, header.columns) &&
                   byteCount(header) == bytes.size(),
               "has impossible sizes");
  requireWhole(std::isfinite(header.logModulus + header.argument), "has no finite determinant");
  Step step(header);
  std::memcpy(step.bytes_.data, bytes.data(), bytes.size());
  const auto* lists = reinterpret_cast<const Index*>(step.bytes_.data + sizeof header);
  requireWhole(std::all_of(lists, lists + listLength(header),
                           [&](Index unknown) { return unknown < unknowns; }),
               "names an unknown that does not exist");
  return step;
}

template <class Real>
StepParts<Real> Step::parts() const {
  auto* lists = reinterpret_cast<Index*>(bytes_.data + sizeof header_);
  const Size redundant = header_.redundant;
  auto* next = reinterpret_cast<std::complex<Real>*>(lists + listLength(header_));
  const auto take = [&](Size columns) -> View<std::complex<Real>> {
    return {std::exchange(next, next + redundant * columns), redundant, columns, redundant};
  };
  StepParts<Real> result;
  result.redundant = {lists, redundant};
  result.rows = {lists + redundant, header_.rows};
  result.columns = {lists + redundant + header_.rows, header_.columns};
  result.inverse = take(redundant);
  result.lower = take(header_.rows);
  result.upper = take(header_.columns);
  result.interpolation = {reinterpret_cast<Real*>(next), header_.skeleton, redundant,
                          std::max<Size>(header_.skeleton, 1)};
  return result;
}

template StepParts<float> Step::parts() const;
template StepParts<double> Step::parts() const;

}  // namespace echolu
