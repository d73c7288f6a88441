#include "structure/sparse_lu.hpp"

#include <Eigen/SparseLU>
#include <limits>

#include "core/errors.hpp"

namespace echolu {
namespace {

constexpr Index absent = std::numeric_limits<Index>::max();
constexpr Size vectorsPerSolve = 8;
using Sparse = Eigen::SparseMatrix<Complex>;

}  // namespace

struct SparseLu::Parts {
  Size perNode = 0;
  // Of each node, in the order of elimination.
  Eigen::VectorXi places;
  Sparse matrix;
  Eigen::SparseLU<Sparse, Eigen::NaturalOrdering<int>> factors;
};

SparseLu::SparseLu(std::span<const Index> nodes, Size perElement, Size unknownsPerNode)
    : parts_(std::make_unique<Parts>()) {
  std::vector<Eigen::Triplet<float>> pairs;
  int count = 0;
  for (Size at = 0; at < nodes.size(); ++at) {
    for (const Index other : nodes.subspan(at - at % perElement, perElement)) {
      if (nodes[at] == absent || other == absent) continue;
      pairs.emplace_back(nodes[at], other, 1);
      count = std::max(count, static_cast<int>(other) + 1);
    }
  }
  Eigen::SparseMatrix<float> graph(count, count);
  graph.setFromTriplets(pairs.begin(), pairs.end());
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(graph, order);
  order = order.inverse().eval();
  parts_->places = order.indices();
  parts_->perNode = unknownsPerNode;
  Eigen::SparseMatrix<float> ordered = order * graph * order.transpose();
  ordered = Eigen::SparseMatrix<float>(ordered.transpose());

  const int per = static_cast<int>(unknownsPerNode);
  Sparse& matrix = parts_->matrix;
  matrix.resize(per * count, per * count);
  matrix.reserve(per * per * ordered.nonZeros());
  for (int column = 0; column < per * count; ++column) {
    matrix.startVec(column);
    for (Eigen::SparseMatrix<float>::InnerIterator entry(ordered, column / per); entry; ++entry) {
      for (int part = 0; part < per; ++part)
        matrix.insertBack(per * entry.row() + part, column) = 0;
    }
  }
  matrix.finalize();
}

SparseLu::~SparseLu() = default;

Size SparseLu::size() const { return parts_->perNode * parts_->places.size(); }

void SparseLu::add(std::span<const Index> nodes, View<Complex> element) {
  const Size per = parts_->perNode;
  for (Size column = 0; column < element.columns; ++column) {
    if (nodes[column / per] == absent) continue;
    const Size place = per * parts_->places[nodes[column / per]] + column % per;
    for (Size node = 0; node < nodes.size(); ++node) {
      if (nodes[node] == absent) continue;
      Complex* entries = &parts_->matrix.coeffRef(per * parts_->places[nodes[node]], place);
      for (Size part = 0; part < per; ++part) entries[part] += element(per * node + part, column);
    }
  }
}

// The matrix is nearly definite, so its diagonal serves for pivots, which keeps the fill low.
void SparseLu::factor() {
  parts_->factors.isSymmetric(true);
  parts_->factors.setPivotThreshold(1e-8);
  parts_->factors.compute(parts_->matrix);
  if (parts_->factors.info() != Eigen::Success)
    throw std::runtime_error("A shell's matrix is singular");
  parts_->matrix = {};
}

void SparseLu::solve(View<Complex> vectors, Team& team) const {
  const Size per = parts_->perNode;
  const auto placeOf = [&](Size row) { return per * parts_->places[row / per] + row % per; };
  team.parallelRanges(vectors.columns, vectorsPerSolve, [&](Size first, Size count) {
    Eigen::MatrixXcd ordered(vectors.rows, count);
    for (Size column = 0; column < count; ++column) {
      for (Size row = 0; row < vectors.rows; ++row)
        ordered(placeOf(row), column) = vectors(row, first + column);
    }
    const Eigen::MatrixXcd solved = parts_->factors.solve(ordered);
    for (Size column = 0; column < count; ++column) {
      for (Size row = 0; row < vectors.rows; ++row)
        vectors(row, first + column) = solved(placeOf(row), column);
    }
  });
}

}  // namespace echolu
