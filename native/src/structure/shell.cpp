#include "structure/shell.hpp"

namespace echolu {
namespace {

constexpr Size perNode = ShellElement::unknownsPerNode;
// Their matrices are made side by side, and then added in a fixed order.
constexpr Size elementsPerRound = 64;

}  // namespace

Shell::Shell(const Surface& surface, const Rule& nodes, std::span<const Index> numbers,
             std::span<const ShellMaterial> materials, std::span<const Station> stations,
             Team& team)
    : numbers_(numbers.begin(), numbers.end()),
      motions_(perNode * nodes.size(), stations.size()),
      matrix_(numbers, nodes.size(), perNode) {
  const Size elements = surface.patches.size();
  require(numbers.size() == elements * nodes.size() && materials.size() == elements,
          "The nodes or the materials do not fit the elements");
  std::vector<std::vector<Size>> stationsOf(elements);
  for (const Station& station : stations) {
    require(station.element >= 0 && station.element < static_cast<double>(elements),
            "A station is on no element");
    stationsOf[static_cast<Size>(station.element)].push_back(elementOf_.size());
    elementOf_.push_back(static_cast<Index>(station.element));
  }
  while (polynomialCount(degree_) < nodes.size()) ++degree_;
  lagrange_ = Interpolation(nodes, degree_).lagrange();
  const Rule rule = collapsedGauss(degree_ + 1);
  const Shapes shapes(rule, lagrange_, degree_);

  const auto matrixOf = [&](Size number) {
    const ShellElement element(surface, number, nodes, materials[number]);
    Matrix<Complex> matrix = element.dynamicStiffness(rule, shapes);
    for (const Size at : stationsOf[number]) {
      const Station& station = stations[at];
      const View<double> motion = motions_.columnRange(at, 1);
      element.faceMotion(Shapes(Rule{{station.u, station.v, 0}}, lagrange_, degree_), 0,
                         station.direction, motion);
      for (Size column = 0; column < matrix.columns; ++column) {
        const Complex pull = station.layer * motion(column, 0);
        for (Size row = 0; row < matrix.rows; ++row) matrix(row, column) += pull * motion(row, 0);
      }
    }
    return matrix;
  };
  for (Size first = 0; first < elements; first += elementsPerRound) {
    std::vector<Matrix<Complex>> matrices(std::min(elementsPerRound, elements - first));
    team.parallelFor(matrices.size(),
                     [&](Size offset) { matrices[offset] = matrixOf(first + offset); });
    for (Size offset = 0; offset < matrices.size(); ++offset)
      matrix_.add(numbers.subspan((first + offset) * nodes.size(), nodes.size()), matrices[offset]);
  }
  matrix_.factor();
}

template <class Visit>
void Shell::visitStation(Size station, const Visit& visit) const {
  const Index* nodes = &numbers_[elementOf_[station] * motions_.rows / perNode];
  for (Size local = 0; local < motions_.rows; ++local) {
    if (nodes[local / perNode] != clamped)
      visit(perNode * nodes[local / perNode] + local % perNode, motions_(local, station));
  }
}

Matrix<Complex> Shell::move(View<Complex> forces, std::span<const PointForce> others,
                            Team& team) const {
  const auto loads = Matrix<Complex>::zeros(matrix_.size(), forces.columns);
  team.parallelFor(forces.columns, [&](Size load) {
    for (Size station = 0; station < forces.rows; ++station)
      visitStation(station, [&](Size unknown, double share) {
        loads(unknown, load) += share * forces(station, load);
      });
  });
  for (const PointForce& push : others) {
    const auto load = static_cast<Size>(push.load);
    const Size first = static_cast<Size>(push.element) * lagrange_.columns;
    require(load < loads.columns && first < numbers_.size(), "A force is out of range");
    const Shapes shapes(Rule{{push.u, push.v, 0}}, lagrange_, degree_);
    for (Size node = 0; node < lagrange_.columns; ++node) {
      for (Size axis = 0; axis < 3 && numbers_[first + node] != clamped; ++axis)
        loads(perNode * numbers_[first + node] + axis, load) +=
            shapes.values(0, node) * push.force[axis];
    }
  }
  matrix_.solve(loads, team);
  auto motions = Matrix<Complex>::zeros(forces.rows, forces.columns);
  team.parallelFor(forces.columns, [&](Size load) {
    for (Size station = 0; station < forces.rows; ++station)
      visitStation(station, [&](Size unknown, double share) {
        motions(station, load) += share * loads(unknown, load);
      });
  });
  return motions;
}

}  // namespace echolu
