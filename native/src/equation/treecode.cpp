#include "equation/treecode.hpp"

#include "equation/skeleton.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

constexpr Size leafSize = 128;
// The decomposition of a larger cluster would cost more than it saves.
constexpr Size largestCluster = 1200;

}  // namespace

Treecode::Treecode(const Surface& surface, const Domain& domain, std::span<const Complex> density,
                   double tolerance, Team& team)
    : domain_(domain),
      density_(density),
      index_(surface.points, leafSize),
      clusters_(index_.branches().size()),
      cutoff_(1e-4 * std::sqrt(*std::ranges::min_element(surface.weights))) {
  const std::vector<Size> starts = index_.generations();
  for (Size depth = starts.size() - 1; depth > 0; --depth) {
    team.parallelFor(starts[depth] - starts[depth - 1],
                     [&](Size offset) { gather(starts[depth - 1] + offset, tolerance, team); });
  }
}

void Treecode::gather(Size branch, double tolerance, Team& team) {
  const PointIndex::Branch& box = index_.branches()[branch];
  Cluster& cluster = clusters_[branch];
  if (box.children == 0) {
    for (const Index unknown : index_.pointsOf(box)) {
      if (density_[unknown] == 0.0) continue;
      cluster.unknowns.push_back(unknown);
      cluster.strengths.push_back(density_[unknown]);
    }
  } else {
    const std::span<const Cluster> halves(&clusters_[box.children], 2);
    if (tolerance == 0 || !halves[0].isWhole || !halves[1].isWhole ||
        halves[0].unknowns.size() + halves[1].unknowns.size() > largestCluster) {
      return;
    }
    for (const Cluster& half : halves) {
      cluster.unknowns.insert(cluster.unknowns.end(), half.unknowns.begin(), half.unknowns.end());
      cluster.strengths.insert(cluster.strengths.end(), half.strengths.begin(),
                               half.strengths.end());
    }
    if (!cluster.unknowns.empty()) compress(cluster, box, tolerance, team);
  }
  cluster.isWhole = true;
  for (Size place = 0; place < cluster.unknowns.size(); ++place) {
    cluster.sources.push_back(sourceAt(cluster.unknowns[place], cluster.strengths[place]));
  }
}

void Treecode::compress(Cluster& cluster, const PointIndex::Branch& box, double tolerance,
                        Team& team) const {
  const Decomposition split =
      skeletonOf(domain_, cluster.unknowns, box, Role::source, tolerance, team);
  Cluster compressed;
  for (Size row = 0; row < split.skeleton.size(); ++row) {
    Complex strength = cluster.strengths[split.skeleton[row]];
    for (Size column = 0; column < split.redundant.size(); ++column) {
      strength += split.interpolation(row, column) * cluster.strengths[split.redundant[column]];
    }
    compressed.unknowns.push_back(cluster.unknowns[split.skeleton[row]]);
    compressed.strengths.push_back(strength);
  }
  cluster = std::move(compressed);
}

simd::Node Treecode::sourceAt(Index unknown, Complex strength) const {
  simd::Node source = domain_.nodes[unknown];
  source.c = simd::toScalar(simd::toComplex(source.c) * strength);
  source.d = simd::toScalar(simd::toComplex(source.d) * strength);
  return source;
}

std::vector<Complex> Treecode::sum(std::span<const simd::Node> targets, Team& team) const {
  std::vector<Complex> values(targets.size());
  for (const Image& image : domain_.images) add(image.of(targets), values, team);
  return values;
}

void Treecode::add(std::span<const simd::Node> targets, std::span<Complex> values,
                   Team& team) const {
  const PointIndex groups(positionsOf(targets), simd::tileWidth);
  team.parallelFor(groups.branches().size(), [&](Size number) {
    const PointIndex::Branch& group = groups.branches()[number];
    if (group.children != 0) return;
    const std::span<const Index> members = groups.pointsOf(group);
    simd::Tile tile{};
    for (const Index target : members) simd::append(tile, targets[target]);
    simd::TileSums<double> sums{};
    for (std::vector<Size> pending = {0}; !pending.empty();) {
      const PointIndex::Branch& box = index_.branches()[pending.back()];
      const Cluster& cluster = clusters_[pending.back()];
      pending.pop_back();
      const bool isFar = isBeyondProxies(group, box);
      if (box.children == 0 || (cluster.isWhole && isFar)) {
        simd::kernels().addFields(tile, cluster.sources.data(), cluster.sources.size(),
                                  domain_.wavenumber, cutoff_, sums);
      } else {
        pending.insert(pending.end(), {box.children, box.children + 1});
      }
    }
    for (Size lane = 0; lane < members.size(); ++lane) {
      values[members[lane]] += Complex(sums.parts[0][lane], sums.parts[1][lane]);
    }
  });
}

std::vector<Complex> Treecode::sumOverPatch(std::span<const simd::Node> targets,
                                            const Patch& patch) const {
  std::vector<simd::Node> sources;
  for (Size node = patch.firstNode; node < patch.firstNode + patch.nodeCount; ++node) {
    sources.push_back(sourceAt(static_cast<Index>(node), density_[node]));
  }
  std::vector<Complex> values;
  for (Size first = 0; first < targets.size(); first += simd::tileWidth) {
    const auto some = targets.subspan(first, std::min(simd::tileWidth, targets.size() - first));
    simd::TileSums<double> sums{};
    for (const Image& image : domain_.images) {
      simd::kernels().addFields(simd::tileOf(image.of(some)), sources.data(), sources.size(),
                                domain_.wavenumber, cutoff_, sums);
    }
    for (Size lane = 0; lane < some.size(); ++lane) {
      values.emplace_back(sums.parts[0][lane], sums.parts[1][lane]);
    }
  }
  return values;
}

}  // namespace echolu
