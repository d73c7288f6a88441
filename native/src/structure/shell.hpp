#pragma once

#include <limits>

#include "structure/shell_element.hpp"
#include "structure/sparse_lu.hpp"

namespace echolu {

// A place at which a shell is loaded and its motion read, along a direction whose length is a
// scale.
struct Station {
  double element, u, v;
  Point direction;
  // The stiffness of a spring to the ground there, which stands in for the fluid.
  Complex layer;
};

// A force on the patch's own surface, in one of the loads.
struct PointForce {
  double load, element, u, v;
  std::array<Complex, 3> force;
};

// Shell elements that are joined at their nodes, factored at one frequency.
class Shell {
 public:
  static constexpr Index clamped = std::numeric_limits<Index>::max();

  // Each patch is an element. `numbers` has those of its nodes, which lie at `nodes` on it.
  Shell(const Surface& surface, const Rule& nodes, std::span<const Index> numbers,
        std::span<const ShellMaterial> materials, std::span<const Station> stations, Team& team);

  [[nodiscard]] Size stationCount() const { return elementOf_.size(); }
  // The motion at each station, for each column of forces at them.
  [[nodiscard]] Matrix<Complex> move(View<Complex> forces, std::span<const PointForce> others,
                                     Team& team) const;

 private:
  // visit(unknown, how far it moves the station)
  template <class Visit>
  void visitStation(Size station, const Visit& visit) const;

  Size degree_ = 1;
  Matrix<double> lagrange_;
  std::vector<Index> numbers_;
  std::vector<Index> elementOf_;
  // A column for each station, and a row for each unknown of its element.
  Matrix<double> motions_;
  SparseLu matrix_;
};

}  // namespace echolu
