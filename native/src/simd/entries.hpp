#pragma once

#include "simd/green.hpp"

// Matrix entries, and sums of them, between a tile and a list of nodes.
namespace echolu::simd {
namespace {  // NOLINT(cert-dcl59-cpp, google-build-namespaces)

inline bool isNonzero(const double (&parts)[2][tileWidth], size_t count) {
  for (size_t lane = 0; lane < count; ++lane) {
    if (parts[0][lane] != 0 || parts[1][lane] != 0) return true;
  }
  return false;
}

inline Scalar sumOfSizes(Scalar total, Scalar value) {
  return {total.re + __builtin_fabs(value.re), total.im + __builtin_fabs(value.im)};
}

// One pack of a tile. Its places count from an origin nearby, so that floats keep their digits.
template <class Real>
struct Targets {
  [[gnu::always_inline]] Targets(const Tile& tile, size_t lane, const double* origin) {
    const auto at = [lane](const double* row) { return loadAs<Real>(row + lane); };
    const auto placeOn = [&](size_t axis) {
      return loadAs<Real>(tile.position[axis] + lane, origin[axis]);
    };
    position = {placeOn(0), placeOn(1), placeOn(2)};
    const auto restOn = [&](size_t axis, PackOf<Real> place) {
      return roundingOf(place, tile.position[axis] + lane, origin[axis]);
    };
    rest = {restOn(0, position.x), restOn(1, position.y), restOn(2, position.z)};
    normal = {at(tile.normal[0]), at(tile.normal[1]), at(tile.normal[2])};
    a = {at(tile.a[0]), at(tile.a[1])};
    b = {at(tile.b[0]), at(tile.b[1])};
    c = {at(tile.c[0]), at(tile.c[1])};
    d = {at(tile.d[0]), at(tile.d[1])};
  }

  // `rest` is what rounding took from the position.
  VectorLanes<Real> position, rest, normal;
  ComplexLanes<Real> a, b, c, d;
};

// The same for one node.
template <class Real>
struct Source {
  void set(const Node& node, const double* origin) {
    for (size_t axis = 0; axis < 3; ++axis) {
      const double place = node.position[axis] - origin[axis];
      position[axis] = static_cast<Real>(place);
      rest[axis] = static_cast<Real>(place - position[axis]);
      normal[axis] = static_cast<Real>(node.normal[axis]);
    }
    const auto put = [](Real(&parts)[2], Scalar value) {
      parts[0] = static_cast<Real>(value.re);
      parts[1] = static_cast<Real>(value.im);
    };
    put(a, node.a);
    put(b, node.b);
    put(c, node.c);
    put(d, node.d);
  }

  Real position[3], rest[3], normal[3], a[2], b[2], c[2], d[2];
};

template <class Real, class Stored>
inline void storeLanes(Stored (&parts)[2][tileWidth], size_t lane, ComplexLanes<Real> value) {
  store(&parts[0][lane], value.re);
  store(&parts[1][lane], value.im);
}

// Computes in Real.
template <class Real, class Stored>
void pairEntries(const Tile& tile, const Node* others, size_t count, Scalar wavenumber,
                 TileEntries<Stored>* entries) {
  const double origin[] = {tile.position[0][0], tile.position[1][0], tile.position[2][0]};
  const size_t lanes = (tile.count + padding - 1) / padding * padding;
  for (size_t first = 0; first < count; first += stageLength, entries += stageLength) {
    const size_t length = count - first < stageLength ? count - first : stageLength;
    Source<Real> sources[stageLength];
    Scalar slopes{};
    Scalar monopoles{};
    for (size_t index = 0; index < length; ++index) {
      sources[index].set(others[first + index], origin);
      slopes = sumOfSizes(slopes, others[first + index].b);
      monopoles = sumOfSizes(monopoles, others[first + index].c);
    }
    const auto fill = [&]<Form Kind>(FormTag<Kind>) {
      for (size_t lane = 0; lane < lanes; lane += lanesOf<Real>) {
        const Targets<Real> own(tile, lane, origin);
        VectorLanes<Real> offsets[stageLength];
        Radial<Real> radials[stageLength];
        fillRadials(length, wavenumber, radials, [&](size_t index) {
          VectorLanes<Real> offset = own.position - broadcast(sources[index].position);
          if constexpr (sizeof(Real) < sizeof(double))
            offset = offset + (own.rest - broadcast(sources[index].rest));
          offsets[index] = offset;
          return dot(offset, offset);
        });
        for (size_t index = 0; index < length; ++index) {
          const Source<Real>& other = sources[index];
          const Green<Real> to = green(radials[index], offsets[index], own.normal,
                                       broadcast(other.normal), wavenumber);
          storeLanes(entries[index].incoming, lane,
                     entry<Kind>(to, own.a, own.b, broadcast(other.c), broadcast(other.d)));
          storeLanes(
              entries[index].outgoing, lane,
              entry<Kind>(to.reversed(), broadcast(other.a), broadcast(other.b), own.c, own.d));
        }
      }
    };
    withForm(isNonzero(slopes) || isNonzero(tile.b, tile.count),
             isNonzero(monopoles) || isNonzero(tile.c, tile.count), fill);
  }
}

template <class Real>
inline PackOf<Real> atLeast(PackOf<Real> value, Real least) {
  return value > least ? value : broadcast(least);
}

template <class Real>
void boundedEntries(const Tile& tile, Sources chosen, Scalar wavenumber, size_t lanes,
                    Real* block) {
  const double origin[] = {tile.position[0][0], tile.position[1][0], tile.position[2][0]};
  const bool hasSlope = isNonzero(tile.b, tile.count);
  for (size_t first = 0; first < chosen.count; first += stageLength) {
    const size_t length = chosen.count - first < stageLength ? chosen.count - first : stageLength;
    Source<Real> sources[stageLength];
    Real least[stageLength];
    Scalar monopoles{};
    for (size_t index = 0; index < length; ++index) {
      const Node& node =
          chosen.nodes[chosen.chosen == nullptr ? first + index : chosen.chosen[first + index]];
      sources[index].set(node, origin);
      least[index] = static_cast<Real>(node.core * node.core);
      monopoles = sumOfSizes(monopoles, node.c);
    }
    withForm(hasSlope, isNonzero(monopoles), [&]<Form Kind>(FormTag<Kind>) {
      for (size_t lane = 0; lane < lanes; lane += lanesOf<Real>) {
        const Targets<Real> own(tile, lane, origin);
        const auto offsetOf = [&](size_t index) {
          return own.position - broadcast(sources[index].position);
        };
        Radial<Real> radials[stageLength];
        fillRadials(length, wavenumber, radials, [&](size_t index) {
          return atLeast(dot(offsetOf(index), offsetOf(index)), least[index]);
        });
        Real* column = block + 2 * lanes * first + lane;
        for (size_t index = 0; index < length; ++index, column += 2 * lanes) {
          const Source<Real>& source = sources[index];
          const ComplexLanes<Real> value =
              entry<Kind>(green(radials[index], offsetOf(index), own.normal,
                                broadcast(source.normal), wavenumber),
                          own.a, own.b, broadcast(source.c), broadcast(source.d));
          store(column, value.re);
          store(column + lanes, value.im);
        }
      }
    });
  }
}

// Adds to `value` and `slope` the field of a monopole and a dipole, and its normal derivative.
template <Form Kind, class Real>
[[gnu::always_inline]] inline void addField(const Green<Real>& to, ComplexLanes<Real> monopole,
                                            ComplexLanes<Real> dipole, ComplexLanes<Real>& value,
                                            ComplexLanes<Real>& slope) {
  if constexpr (Kind == Form::withoutMonopole) {
    const ComplexLanes<Real> strength = to.value * dipole;
    value = multiplyAdd(strength, to.alongSecond, value);
    slope = multiplyAdd(strength, to.alongBoth, slope);
  } else {
    value = multiplyAdd(to.value, multiplyAdd(dipole, to.alongSecond, monopole), value);
    if constexpr (Kind == Form::whole)
      slope =
          multiplyAdd(to.value, multiplyAdd(monopole, to.alongFirst, dipole * to.alongBoth), slope);
  }
}

template <class Real>
void addCharges(const Tile& tile, Charges<Real> charges, Scalar wavenumber, TileSums<Real>& sums) {
  withForm(isNonzero(tile.b, tile.count), charges.hasMonopoles, [&]<Form Kind>(FormTag<Kind>) {
    for (size_t lane = 0; lane < tile.count; lane += lanesOf<Real>) {
      const Targets<Real> own(tile, lane, charges.origin);
      ComplexLanes<Real> value{};
      ComplexLanes<Real> slope{};
      for (size_t first = 0; first < charges.count; first += stageLength) {
        const size_t length =
            charges.count - first < stageLength ? charges.count - first : stageLength;
        const Charge<Real>* each = charges.list + first;
        const auto offsetOf = [&](size_t index) {
          return own.position - broadcast(each[index].position);
        };
        Radial<Real> radials[stageLength];
        fillRadials(length, wavenumber, radials, [&](size_t index) {
          return atLeast(dot(offsetOf(index), offsetOf(index)), each[index].squaredCore);
        });
        for (size_t index = 0; index < length; ++index) {
          addField<Kind>(green(radials[index], offsetOf(index), own.normal,
                               broadcast(each[index].normal), wavenumber),
                         broadcast(each[index].monopole), broadcast(each[index].dipole), value,
                         slope);
        }
      }
      const ComplexLanes<Real> before = {load(&sums.parts[0][lane]), load(&sums.parts[1][lane])};
      storeLanes(sums.parts, lane, before + own.a * value + own.b * slope);
    }
  });
}

}  // namespace
}  // namespace echolu::simd
