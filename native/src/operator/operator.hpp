#pragma once

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/matrix.hpp"
#include "core/point.hpp"
#include "core/team.hpp"
#include "simd/kernels.hpp"

// All that the factorization and the check know of a matrix. Its entries are those of a plain
// kernel, except where they are corrected, plus a diagonal.
namespace echolu {

// The base of an abstract class, which is held by pointer and never copied.
class Interface {
 public:
  Interface() = default;
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  Interface(Interface&&) = delete;
  Interface& operator=(Interface&&) = delete;
  virtual ~Interface() = default;
};

// Its points stand for every plain entry between a box and whatever lies outside the sphere.
struct ProxySphere {
  Point centre;
  double radius = 0;
  // Unit vectors to its points; empty where there is no sphere.
  std::vector<Point> directions;
};

// The plain entries between the unknowns of one box and a list of other rows and columns.
class Blocks : public Interface {
 public:
  // The number of the others, with the rows that the proxy sphere adds after them.
  [[nodiscard]] virtual Size size() const = 0;
  // Both directions between the box's `tile`th run of simd::tileWidth and `count` of the others.
  virtual void fill(Size tile, Size first, Size count, simd::TileEntries<float>* entries) const = 0;
  virtual void fill(Size tile, Size first, Size count,
                    simd::TileEntries<double>* entries) const = 0;
};

// The entries that replace the plain kernel in a group of consecutive columns.
struct CorrectedBlock {
  std::vector<Index> rows;
  // A row per entry of `rows`, and a column per column of the group.
  Matrix<Complex> values;
};

struct CorrectedEntries {
  Size rowCount = 0;
  // The first column of each group, and then the number of columns.
  std::vector<Index> groupStarts;
  // May be called from several threads at once.
  std::function<CorrectedBlock(Size group)> block;
};

// How a product treats the entries between distant unknowns.
struct Compression {
  double tolerance = 0;
  // About how many products of one vector will repay the work of compressing.
  double uses = 1;

  bool operator<(const Compression& other) const {
    return std::pair(tolerance, uses) < std::pair(other.tolerance, other.uses);
  }
};

// A matrix that is ready to multiply, without being formed or factored. Its vectors have a row
// each, and a column per unknown.
class Product : public Interface {
 public:
  [[nodiscard]] virtual Size size() const = 0;
  // Each compression is made when it is first asked for, and then kept.
  [[nodiscard]] virtual Matrix<Complex> times(View<Complex> vectors, Compression compression,
                                              Team& team) = 0;
  // The same, but right only in these rows of the matrix. They are summed directly.
  [[nodiscard]] virtual Matrix<Complex> timesInRows(std::span<const Index> rows,
                                                    View<Complex> vectors, Team& team) = 0;
  // Solves with the blocks on the diagonal, in place.
  virtual void solveOwnBlocks(View<Complex> vectors, Team& team) const = 0;
};

class Operator : public Interface {
 public:
  [[nodiscard]] Size size() const { return positions().size(); }
  // Of each unknown. Two unknowns may share one.
  [[nodiscard]] virtual std::span<const Point> positions() const = 0;
  [[nodiscard]] virtual Complex diagonal(Index unknown) const = 0;
  // The result is good while the operator lives.
  [[nodiscard]] virtual CorrectedEntries corrections() const = 0;
  // The first `own` of the others are the box itself.
  [[nodiscard]] virtual std::unique_ptr<Blocks> blocks(std::span<const Index> others, Size own,
                                                       const ProxySphere& sphere) const = 0;

  // About what its corrected entries take, which a product keeps, given the room.
  [[nodiscard]] virtual double productBytes(bool isSingle) const = 0;
};

// One that the check can also multiply by, where it is not factored.
class CheckedOperator : public Operator {
 public:
  // These rows times each column of `vectors`. A tolerance of 0 is exact.
  [[nodiscard]] virtual Matrix<Complex> rowsTimes(std::span<const Index> rows,
                                                  View<Complex> vectors, double tolerance,
                                                  Team& team) const = 0;
  // It may outlive the operator. What does not fit in `mostBytes` is computed again for each use.
  // `earlier` may be that of the same kernel before a refinement, and lends what has not changed.
  [[nodiscard]] virtual std::shared_ptr<Product> product(bool isSingle, double mostBytes,
                                                         const Product* earlier,
                                                         Team& team) const = 0;
};

}  // namespace echolu
