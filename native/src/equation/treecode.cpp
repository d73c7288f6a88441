#include "equation/treecode.hpp"

#include "equation/skeleton.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

constexpr Size leafSize = 128;
// The decomposition of a larger cluster would cost more than it saves.
constexpr Size largestCluster = 1200;

}  // namespace

Treecode::Treecode(const Surface& surface, const Domain& domain, View<Complex> densities,
                   double tolerance, Team& team)
    : domain_(domain),
      densities_(densities),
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
    std::vector<Complex> strengths(densities_.columns);
    for (const Index unknown : index_.pointsOf(box)) {
      for (Size density = 0; density < strengths.size(); ++density)
        strengths[density] = densities_(unknown, density);
      if (std::ranges::all_of(strengths, [](Complex value) { return value == 0.0; })) continue;
      cluster.unknowns.push_back(unknown);
      cluster.strengths.insert(cluster.strengths.end(), strengths.begin(), strengths.end());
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
}

void Treecode::compress(Cluster& cluster, const PointIndex::Branch& box, double tolerance,
                        Team& team) const {
  const Decomposition split =
      skeletonOf(domain_, cluster.unknowns, box, Role::source, tolerance, team);
  Cluster compressed;
  const Size count = densities_.columns;
  const View<Complex> strengths{cluster.strengths.data(), count, cluster.unknowns.size(), count};
  for (Size row = 0; row < split.skeleton.size(); ++row) {
    compressed.unknowns.push_back(cluster.unknowns[split.skeleton[row]]);
    for (Size density = 0; density < count; ++density) {
      Complex strength = strengths(density, split.skeleton[row]);
      for (Size column = 0; column < split.redundant.size(); ++column) {
        strength += split.interpolation(row, column) * strengths(density, split.redundant[column]);
      }
      compressed.strengths.push_back(strength);
    }
  }
  cluster = std::move(compressed);
}

simd::Node Treecode::sourceAt(Index unknown, Complex strength) const {
  simd::Node source = domain_.nodes[unknown];
  source.c = simd::toScalar(simd::toComplex(source.c) * strength);
  source.d = simd::toScalar(simd::toComplex(source.d) * strength);
  return source;
}

Treecode::Sources Treecode::sourcesOf(Size density) const {
  Sources sources(clusters_.size());
  for (Size branch = 0; branch < clusters_.size(); ++branch) {
    const Cluster& cluster = clusters_[branch];
    for (Size place = 0; place < cluster.unknowns.size(); ++place) {
      const Complex strength = cluster.strengths[place * densities_.columns + density];
      if (strength != 0.0) sources[branch].push_back(sourceAt(cluster.unknowns[place], strength));
    }
  }
  return sources;
}

void Treecode::add(std::span<const simd::Node> targets, View<Complex> values, Team& team) const {
  for (const Image& image : domain_.images) {
    const std::vector<simd::Node> nodes = image.of(targets);
    const PointIndex groups(positionsOf(nodes), simd::tileWidth);
    for (Size density = 0; density < values.columns; ++density) {
      const Sources sources = sourcesOf(density);
      team.parallelFor(groups.branches().size(), [&](Size number) {
        const PointIndex::Branch& group = groups.branches()[number];
        if (group.children != 0) return;
        const std::span<const Index> members = groups.pointsOf(group);
        simd::Tile tile{};
        for (const Index target : members) simd::append(tile, nodes[target]);
        const simd::TileSums<double> sums = sumAt(tile, group, sources);
        for (Size lane = 0; lane < members.size(); ++lane) {
          values(members[lane], density) += Complex(sums.parts[0][lane], sums.parts[1][lane]);
        }
      });
    }
  }
}

simd::TileSums<double> Treecode::sumAt(const simd::Tile& tile, const PointIndex::Branch& group,
                                       const Sources& sources) const {
  simd::TileSums<double> sums{};
  for (std::vector<Size> pending = {0}; !pending.empty();) {
    const Size branch = pending.back();
    pending.pop_back();
    const PointIndex::Branch& box = index_.branches()[branch];
    if (box.children != 0 && !(clusters_[branch].isWhole && isBeyondProxies(group, box))) {
      pending.insert(pending.end(), {box.children, box.children + 1});
    } else if (!sources[branch].empty()) {
      simd::kernels().addFields(tile, sources[branch].data(), sources[branch].size(),
                                domain_.wavenumber, cutoff_, sums);
    }
  }
  return sums;
}

void Treecode::subtractPatch(std::span<const simd::Node> targets, const Patch& patch, Size density,
                             Complex* values) const {
  std::vector<simd::Node> sources;
  for (Size node = patch.firstNode; node < patch.firstNode + patch.nodeCount; ++node) {
    sources.push_back(sourceAt(static_cast<Index>(node), densities_(node, density)));
  }
  for (Size first = 0; first < targets.size(); first += simd::tileWidth) {
    const auto some = targets.subspan(first, std::min(simd::tileWidth, targets.size() - first));
    simd::TileSums<double> sums{};
    for (const Image& image : domain_.images) {
      simd::kernels().addFields(simd::tileOf(image.of(some)), sources.data(), sources.size(),
                                domain_.wavenumber, cutoff_, sums);
    }
    for (Size lane = 0; lane < some.size(); ++lane) {
      values[first + lane] -= Complex(sums.parts[0][lane], sums.parts[1][lane]);
    }
  }
}

}  // namespace echolu
