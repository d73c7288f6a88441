#include "factor/step.hpp"

#include <cmath>
#include <cstring>

#include "core/errors.hpp"

namespace echolu {
namespace {

// Keeps every size below far from overflow.
constexpr Size mostUnknowns = Size{1} << 28U;
constexpr Size mostBytes = (Size{1} << 31U) - 1;

Size unknownListLength(const Step::Header& header) {
  // The lists end on a multiple of 8 bytes.
  return (Size{header.redundant} + header.lower.unknowns + header.upper.unknowns + 1) / 2 * 2;
}

Size tableBytes(const Step::Header& header) {
  return unknownListLength(header) * sizeof(Index) +
         (Size{header.lower.segments} + header.upper.segments) * sizeof(Segment);
}

Size byteCount(const Step::Header& header) {
  const Size complexes =
      header.redundant * (Size{header.redundant} + header.lower.width + header.upper.width) +
      header.lower.coefficients + header.upper.coefficients;
  return sizeof header + tableBytes(header) +
         header.realBytes * (2 * complexes + Size{header.skeleton} * header.redundant);
}

void requireWhole(bool condition, const char* fault) {
  if (!condition) throw InputError(fault);
}

}  // namespace

Step::SideSizes Step::SideSizes::of(std::span<const Segment> segments) {
  Size unknowns = 0;
  Size width = 0;
  Size coefficients = 0;
  for (const Segment& segment : segments) {
    unknowns += segment.count;
    width += segment.width;
    if (segment.width < segment.count) coefficients += Size{segment.width} * segment.count;
    requireWhole(
        segment.width <= segment.count && unknowns <= mostUnknowns && coefficients <= mostBytes,
        "has impossible segments");
  }
  return {static_cast<Index>(unknowns), static_cast<Index>(segments.size()),
          static_cast<Index>(width), static_cast<Index>(coefficients)};
}

Step::Step(const Header& sizes) : header_(sizes) {
  if (byteCount(sizes) > mostBytes) {
    throw InputError(
        "The factors of one box pass 2 GiB. Lower the frequency or loosen the tolerance");
  }
  bytes_ = Matrix<std::byte>(byteCount(sizes), 1);
  std::memcpy(bytes_.data, &header_, sizeof header_);
  std::memset(bytes_.data + sizeof header_, 0, tableBytes(header_));
}

Step Step::fromBytes(std::span<const std::byte> bytes, Size unknowns) {
  Header header;
  requireWhole(bytes.size() >= sizeof header, "is too short");
  std::memcpy(&header, bytes.data(), sizeof header);
  const Size largest = std::max({header.redundant, header.lower.unknowns, header.upper.unknowns,
                                 header.lower.width, header.upper.width});
  requireWhole((header.realBytes == sizeof(float) || header.realBytes == sizeof(double)) &&
                   header.unknowns == unknowns && header.redundant > 0 &&
                   largest <= std::min(unknowns, mostUnknowns) &&
                   header.skeleton <= std::min(header.lower.unknowns, header.upper.unknowns) &&
                   byteCount(header) == bytes.size(),
               "has impossible sizes");
  requireWhole(std::isfinite(header.logModulus + header.argument), "has no finite determinant");
  Step step(header);
  std::memcpy(step.bytes_.data, bytes.data(), bytes.size());
  // The tables lie alike in either precision.
  const StepParts<float> parts = step.parts<float>();
  requireWhole(
      std::all_of(parts.redundant.data(), parts.redundant.data() + unknownListLength(header),
                  [&](Index unknown) { return unknown < unknowns; }),
      "names an unknown that does not exist");
  requireWhole(SideSizes::of(parts.lower.segments) == header.lower &&
                   SideSizes::of(parts.upper.segments) == header.upper,
               "has segments that do not add up");
  return step;
}

template <class Real>
StepParts<Real> Step::parts() const {
  const Size redundant = header_.redundant;
  auto* lists = reinterpret_cast<Index*>(bytes_.data + sizeof header_);
  auto* segments = reinterpret_cast<Segment*>(lists + unknownListLength(header_));
  auto* next =
      reinterpret_cast<std::complex<Real>*>(bytes_.data + sizeof header_ + tableBytes(header_));
  const auto takeMatrix = [&](Size columns) -> View<std::complex<Real>> {
    return {std::exchange(next, next + redundant * columns), redundant, columns, redundant};
  };
  const auto takeSide = [&](const SideSizes& sizes) -> StepSide<Real> {
    return {{std::exchange(lists, lists + sizes.unknowns), sizes.unknowns},
            {std::exchange(segments, segments + sizes.segments), sizes.segments},
            takeMatrix(sizes.width),
            std::exchange(next, next + sizes.coefficients)};
  };
  StepParts<Real> result;
  result.redundant = {std::exchange(lists, lists + redundant), redundant};
  result.inverse = takeMatrix(redundant);
  result.lower = takeSide(header_.lower);
  result.upper = takeSide(header_.upper);
  result.interpolation = {reinterpret_cast<Real*>(next), header_.skeleton, redundant,
                          std::max<Size>(header_.skeleton, 1)};
  return result;
}

template StepParts<float> Step::parts() const;
template StepParts<double> Step::parts() const;

}  // namespace echolu
