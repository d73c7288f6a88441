#include "equation/skeleton.hpp"

#include <numbers>
#include <numeric>

#include "equation/bounded_kernel.hpp"

namespace echolu {
namespace {

// The radius of the proxy sphere, in radii of the cluster.
constexpr double separation = 2.2;
constexpr double finestOfLowRank = 1e-6;

// Point targets on a Fibonacci spiral.
std::vector<simd::Node> proxiesAround(Point centre, double radius, Size count) {
  const double goldenAngle = std::numbers::pi * (3 - std::sqrt(5));
  std::vector<simd::Node> proxies(count);
  for (Size index = 0; index < count; ++index) {
    const auto turn = static_cast<double>(index);
    const double height = 1 - (2 * turn + 1) / static_cast<double>(count);
    const double ring = std::sqrt(1 - height * height);
    const Point direction{ring * std::cos(goldenAngle * turn), ring * std::sin(goldenAngle * turn),
                          height};
    (centre + direction * radius).storeTo(proxies[index].position);
    proxies[index].a = {1, 0};
  }
  return proxies;
}

}  // namespace

bool isBeyondProxies(const PointIndex::Branch& other, const PointIndex::Branch& cluster,
                     double core) {
  return other.distanceTo(cluster.centre()) >=
         std::max(separation * cluster.radius(), cluster.radius() + core);
}

std::vector<double> widestCores(const Domain& domain, const PointIndex& index) {
  const auto boxes = index.branches();
  std::vector<double> cores(boxes.size(), 0);
  for (Size branch = boxes.size(); branch-- > 0;) {
    const Size half = boxes[branch].children;
    if (half != 0) {
      cores[branch] = std::max(cores[half], cores[half + 1]);
      continue;
    }
    for (const Index node : index.pointsOf(boxes[branch]))
      cores[branch] = std::max(cores[branch], domain.nodes[node].core);
  }
  return cores;
}

Decomposition skeletonOf(const Domain& domain, std::span<const Index> unknowns,
                         const PointIndex::Branch& box, Role role, double tolerance, Team& team) {
  std::vector<simd::Node> nodes;
  nodes.reserve(unknowns.size());
  for (const Index unknown : unknowns) {
    simd::Node& node = nodes.emplace_back(domain.nodes[unknown]);
    node.core = 0;
    // G is symmetric, so a row is the column of a source with the target's coefficients.
    if (role == Role::target) std::tie(node.c, node.d) = std::pair(node.a, node.b);
  }

  // Two real rows a point give about twice as many rows as the rank will be.
  const Size mostRank = tolerance < finestOfLowRank ? nodes.size() : 3 * nodes.size() / 5;
  const auto proxies =
      proxiesAround(box.centre(), separation * box.radius(), simd::paddedForSingle(mostRank + 24));
  Matrix<double> rows(2 * proxies.size(), nodes.size());
  for (Size first = 0; first < proxies.size(); first += simd::tileWidth) {
    const Size count = std::min(simd::tileWidth, proxies.size() - first);
    const auto entries =
        boundedBlock<double>(simd::tileOf(std::span(proxies).subspan(first, count)), domain, nodes);
    copy(entries.view(), rows.rowRange(2 * first, 2 * count));
  }
  const double threshold = tolerance * longestColumn(rows);
  if (threshold > 0) return decomposeColumns(std::move(rows), threshold, team);
  std::vector<Index> all(nodes.size());
  std::iota(all.begin(), all.end(), 0);
  return {{}, std::move(all), Matrix<double>(0, nodes.size())};
}

}  // namespace echolu
