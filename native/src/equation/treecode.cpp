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
      index_(surface.index().coarsened(leafSize)),
      clusters_(index_.branches().size()),
      cores_(widestCores(domain, index_)) {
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

template <class Real>
std::vector<ChargeList<Real>> Treecode::chargesOf(Size density) const {
  std::vector<ChargeList<Real>> charges;
  charges.reserve(clusters_.size());
  for (const Cluster& cluster : clusters_) {
    ChargeList<Real>& own = charges.emplace_back(index_.branches()[charges.size()].centre());
    for (Size place = 0; place < cluster.unknowns.size(); ++place) {
      const Complex strength = cluster.strengths[place * densities_.columns + density];
      if (strength != 0.0) own.append(domain_.nodes[cluster.unknowns[place]], strength);
    }
  }
  return charges;
}

template <class Real>
void Treecode::add(std::span<const simd::Node> targets, View<Complex> values, Team& team) const {
  for (const Image& image : domain_.images) {
    const std::vector<simd::Node> nodes = image.of(targets);
    const PointIndex groups(positionsOf(nodes), simd::tileWidth);
    for (Size density = 0; density < values.columns; ++density) {
      const auto charges = chargesOf<Real>(density);
      team.parallelFor(groups.branches().size(), [&](Size number) {
        const PointIndex::Branch& group = groups.branches()[number];
        if (group.children != 0) return;
        const std::span<const Index> members = groups.pointsOf(group);
        simd::Tile tile{};
        for (const Index target : members) simd::append(tile, nodes[target]);
        const simd::TileSums<Real> sums = sumAt(tile, group, charges);
        for (Size lane = 0; lane < members.size(); ++lane) {
          values(members[lane], density) += Complex(sums.parts[0][lane], sums.parts[1][lane]);
        }
      });
    }
  }
}

template <class Real>
simd::TileSums<Real> Treecode::sumAt(const simd::Tile& tile, const PointIndex::Branch& group,
                                     const std::vector<ChargeList<Real>>& charges) const {
  simd::TileSums<Real> sums{};
  for (std::vector<Size> pending = {0}; !pending.empty();) {
    const Size branch = pending.back();
    pending.pop_back();
    const PointIndex::Branch& box = index_.branches()[branch];
    const Cluster& cluster = clusters_[branch];
    if (cluster.isWhole && cluster.unknowns.empty()) continue;
    if (box.children != 0 && !(cluster.isWhole && isBeyondProxies(group, box, cores_[branch]))) {
      pending.insert(pending.end(), {box.children, box.children + 1});
    } else {
      charges[branch].addField(tile, domain_.wavenumber, sums);
    }
  }
  return sums;
}

template void Treecode::add<float>(std::span<const simd::Node>, View<Complex>, Team&) const;
template void Treecode::add<double>(std::span<const simd::Node>, View<Complex>, Team&) const;

}  // namespace echolu
