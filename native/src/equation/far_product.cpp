#include "equation/far_product.hpp"

#include <numeric>

#include "core/lapack.hpp"

namespace echolu {
namespace {

using lapack::Op;

constexpr Size leafSize = 96;
// The decomposition of more candidates would cost more than it saves, and so would that of any
// cluster on a surface with fewer nodes than the second.
constexpr Size mostCandidates = 700;
constexpr Size fewestNodesCompressed = 6000;
// From this tolerance up, the ranks are so low that even a small surface gains.
constexpr double roughTolerance = 1e-4;
constexpr double roughness = 50;
// A block of this many columns stays in the cache.
constexpr Size sourcesPerBlock = 256;

template <class T>
Matrix<T> columnsOf(View<T> from, std::span<const Index> columns) {
  Matrix<T> chosen(from.rows, columns.size());
  for (Size place = 0; place < columns.size(); ++place) {
    std::copy_n(from.column(columns[place]), from.rows, chosen.column(place));
  }
  return chosen;
}

template <class T>
Matrix<T> sideBySide(View<T> left, View<T> right) {
  Matrix<T> both(left.rows, left.columns + right.columns);
  copy(left, both.columnRange(0, left.columns));
  copy(right, both.columnRange(left.columns, right.columns));
  return both;
}

template <class T>
void addColumn(const T* from, T* to, Size rows) {
  for (Size row = 0; row < rows; ++row) to[row] += from[row];
}

}  // namespace

template <class Real>
FarProduct<Real>::FarProduct(const Surface& surface, const BoundedKernel& kernel, double tolerance,
                             Team& team)
    : kernel_(kernel),
      index_(surface.points, leafSize, kernel.domain().members),
      generations_(index_.generations()),
      clusters_(index_.branches().size()),
      tolerance_(tolerance) {
  for (Index image = 0; image < kernel.domain().images.size(); ++image) pairUp(image);
  for (Size depth = generations_.size() - 1; depth > 0; --depth) {
    const Size first = generations_[depth - 1];
    team.parallelFor(generations_[depth] - first,
                     [&](Size offset) { makeSkeletons(first + offset, team); });
  }
}

// Splits the larger of each pair of clusters, until the two are far apart or both are leaves.
template <class Real>
void FarProduct<Real>::pairUp(Index image) {
  const auto boxes = index_.branches();
  std::vector<double> cores(boxes.size(), 0);
  for (Size branch = 0; branch < boxes.size(); ++branch) {
    for (const Index node : index_.pointsOf(boxes[branch])) {
      cores[branch] = std::max(cores[branch], kernel_.core(node));
    }
  }
  for (std::vector<std::pair<Size, Size>> pending = {{0, 0}}; !pending.empty();) {
    const auto [target, source] = pending.back();
    pending.pop_back();
    const PointIndex::Branch to = kernel_.domain().images[image].of(boxes[target]);
    const PointIndex::Branch& from = boxes[source];
    if (isBeyondProxies(to, from) && isBeyondProxies(from, to) &&
        to.distanceTo(from.centre()) > from.radius() + cores[source]) {
      clusters_[target].far.push_back({image, static_cast<Index>(source)});
      clusters_[target].needsSkeleton = clusters_[source].needsSkeleton = true;
    } else if (to.children == 0 && from.children == 0) {
      clusters_[target].near.push_back({image, static_cast<Index>(source)});
    } else if (from.children == 0 || (to.children != 0 && to.radius() > from.radius())) {
      pending.insert(pending.end(), {{to.children, source}, {to.children + 1, source}});
    } else {
      pending.insert(pending.end(), {{target, from.children}, {target, from.children + 1}});
    }
  }
  for (Size branch = 0; branch < boxes.size(); ++branch) {
    const Size half = boxes[branch].children;
    if (half != 0 && clusters_[branch].needsSkeleton) {
      clusters_[half].needsSkeleton = clusters_[half + 1].needsSkeleton = true;
    }
  }
}

template <class Real>
auto FarProduct<Real>::compress(Size branch, std::span<const Index> candidates, Role role,
                                double tolerance, Team& team) const -> Skeleton {
  Skeleton skeleton;
  if (candidates.size() > mostCandidates ||
      (kernel_.domain().members.size() < fewestNodesCompressed && tolerance < roughTolerance)) {
    skeleton.kept.resize(candidates.size());
    std::iota(skeleton.kept.begin(), skeleton.kept.end(), 0);
  } else {
    Decomposition split =
        skeletonOf(kernel_.domain(), candidates, index_.branches()[branch], role, tolerance, team);
    skeleton.kept = std::move(split.skeleton);
    skeleton.redundant = std::move(split.redundant);
    skeleton.interpolation = Matrix<Real>::copyOf(split.interpolation.view());
  }
  for (const Index place : skeleton.kept) skeleton.unknowns.push_back(candidates[place]);
  return skeleton;
}

template <class Real>
void FarProduct<Real>::makeSkeletons(Size branch, Team& team) {
  if (!clusters_[branch].needsSkeleton) return;
  const PointIndex::Branch& box = index_.branches()[branch];
  for (const auto& [role, skeleton] :
       {std::pair(Role::source, &Cluster::asSource), std::pair(Role::target, &Cluster::asTarget)}) {
    std::vector<Index> candidates;
    if (box.children == 0)
      candidates.assign(index_.pointsOf(box).begin(), index_.pointsOf(box).end());
    for (const Cluster& half : std::span(&clusters_[box.children], box.children == 0 ? 0 : 2)) {
      candidates.insert(candidates.end(), (half.*skeleton).unknowns.begin(),
                        (half.*skeleton).unknowns.end());
    }
    clusters_[branch].*skeleton = compress(branch, candidates, role, tolerance_, team);
  }
}

template <class Real>
void FarProduct<Real>::makeRoughSkeletons(Team& team) {
  const std::scoped_lock lock(making_);
  if (hasRoughSkeletons_) return;
  team.parallelFor(clusters_.size(), [&](Size branch) {
    Cluster& cluster = clusters_[branch];
    if (!cluster.needsSkeleton) return;
    const double tolerance = roughness * tolerance_;
    cluster.asRoughSource =
        compress(branch, cluster.asSource.unknowns, Role::source, tolerance, team);
    cluster.asRoughTarget =
        compress(branch, cluster.asTarget.unknowns, Role::target, tolerance, team);
  });
  hasRoughSkeletons_ = true;
}

template <class Real>
void FarProduct<Real>::add(Vectors from, Vectors to, bool isRough, Team& team) {
  if (isRough) makeRoughSkeletons(team);
  const auto boxes = index_.branches();
  std::vector<Party> nodal(boxes.size());
  std::vector<Party> skeletal(boxes.size());
  std::vector<Party> rough(boxes.size());
  for (Size depth = generations_.size() - 1; depth > 0; --depth) {
    team.parallelFor(generations_[depth] - generations_[depth - 1], [&](Size offset) {
      const Size branch = generations_[depth - 1] + offset;
      const Cluster& cluster = clusters_[branch];
      const Size half = boxes[branch].children;
      const std::span<const Index> nodes = index_.pointsOf(boxes[branch]);
      if (half == 0) join(nodal[branch], branch, columnsOf(from, nodes), nodes, nodes);
      if (!cluster.needsSkeleton) return;
      const Block halves = half == 0 ? Block()
                                     : sideBySide<std::complex<Real>>(skeletal[half].strengths,
                                                                      skeletal[half + 1].strengths);
      join(skeletal[branch], branch,
           gather(cluster.asSource, half == 0 ? nodal[branch].strengths : halves),
           cluster.asSource.unknowns, cluster.asTarget.unknowns);
      if (!isRough) return;
      join(rough[branch], branch, gather(cluster.asRoughSource, skeletal[branch].strengths),
           cluster.asRoughSource.unknowns, cluster.asRoughTarget.unknowns);
    });
  }
  team.parallelFor(boxes.size(), [&](Size branch) {
    std::vector<Party>& far = isRough ? rough : skeletal;
    receive(far[branch], clusters_[branch].far, far, team);
    receive(nodal[branch], clusters_[branch].near, nodal, team);
  });
  for (Size depth = 1; depth < generations_.size(); ++depth) {
    team.parallelFor(generations_[depth] - generations_[depth - 1], [&](Size offset) {
      const Size branch = generations_[depth - 1] + offset;
      const Cluster& cluster = clusters_[branch];
      const Size half = boxes[branch].children;
      const Vectors fields = skeletal[branch].fields;
      if (isRough) spread(cluster.asRoughTarget, rough[branch].fields, fields, {});
      if (half != 0)
        spread(cluster.asTarget, fields, skeletal[half].fields, skeletal[half + 1].fields);
      if (half == 0) spread(cluster.asTarget, fields, nodal[branch].fields, {});
      for (Size place = 0; place < nodal[branch].targets.size(); ++place) {
        addColumn(nodal[branch].fields.column(place), to.column(nodal[branch].targets[place]),
                  to.rows);
      }
    });
  }
}

template <class Real>
void FarProduct<Real>::join(Party& party, Size branch, Block strengths,
                            std::span<const Index> sources, std::span<const Index> targets) const {
  const Size vectors = strengths.rows;
  party = {sources, targets, std::move(strengths), Block::zeros(vectors, targets.size()), {}};
  if (vectors == 1)
    party.charges =
        kernel_.charges(sources, party.strengths.data, index_.branches()[branch].centre());
}

// The strengths of a skeleton: its own, and those of the redundant nodes times Tᵀ.
template <class Real>
auto FarProduct<Real>::gather(const Skeleton& skeleton, Vectors candidates) -> Block {
  auto strengths = columnsOf(candidates, skeleton.kept);
  if (!skeleton.redundant.empty()) {
    lapack::multiply<Real>(1, asReal(columnsOf(candidates, skeleton.redundant).view()), Op::plain,
                           skeleton.interpolation, Op::transposed, 1, asReal(strengths.view()));
  }
  return strengths;
}

// Adds the field on a skeleton to its candidates, which are `left` and then `right`: as it is, or
// times T on the redundant ones.
template <class Real>
void FarProduct<Real>::spread(const Skeleton& skeleton, Vectors fields, Vectors left,
                              Vectors right) {
  const auto addTo = [&](std::span<const Index> places, Vectors values) {
    for (Size column = 0; column < places.size(); ++column) {
      const Size place = places[column];
      addColumn(values.column(column),
                place < left.columns ? left.column(place) : right.column(place - left.columns),
                fields.rows);
    }
  };
  addTo(skeleton.kept, fields);
  if (skeleton.redundant.empty() || fields.empty()) return;
  const Block interpolated(fields.rows, skeleton.redundant.size());
  lapack::multiply<Real>(1, asReal(fields), Op::plain, skeleton.interpolation, Op::plain, 0,
                         asReal(interpolated.view()));
  addTo(skeleton.redundant, interpolated);
}

template <class Real>
void FarProduct<Real>::receive(Party& party, std::span<const Partner> partners,
                               const std::vector<Party>& parties, Team& team) const {
  if (partners.empty()) return;
  team.parallelRanges(party.targets.size(), simd::tileWidth, [&](Size first, Size count) {
    std::vector<simd::Tile> tiles;
    for (const Image& image : kernel_.domain().images)
      tiles.push_back(kernel_.tileOf(party.targets.subspan(first, count), image));
    const Vectors fields = party.fields.columnRange(first, count);
    fields.rows == 1 ? addSums(tiles, partners, parties, fields)
                     : addBlocks(tiles, partners, parties, fields);
  });
}

// For one vector, no entry is stored.
template <class Real>
void FarProduct<Real>::addSums(std::span<const simd::Tile> tiles, std::span<const Partner> partners,
                               const std::vector<Party>& parties, Vectors fields) const {
  simd::TileSums<Real> sums{};
  for (const auto [image, other] : partners)
    kernel_.addField(tiles[image], parties[other].charges, sums);
  for (Size lane = 0; lane < fields.columns; ++lane)
    fields(0, lane) += std::complex<Real>(sums.parts[0][lane], sums.parts[1][lane]);
}

// For several, there is one real product per block of entries.
template <class Real>
void FarProduct<Real>::addBlocks(std::span<const simd::Tile> tiles,
                                 std::span<const Partner> partners,
                                 const std::vector<Party>& parties, Vectors fields) const {
  const Size lanes = BoundedKernel::lanesFor(fields.columns);
  const auto sums = Matrix<Real>::zeros(2 * lanes, 2 * fields.rows);
  for (const auto [image, other] : partners) {
    const Party& party = parties[other];
    for (Size first = 0; first < party.sources.size(); first += sourcesPerBlock) {
      const Size width = std::min(sourcesPerBlock, party.sources.size() - first);
      lapack::multiply<Real>(
          1, kernel_.block<Real>(tiles[image], party.sources.subspan(first, width)), Op::plain,
          asReal(party.strengths.columnRange(first, width)), Op::transposed, 1, sums);
    }
  }
  for (Size lane = 0; lane < fields.columns; ++lane) {
    for (Size row = 0; row < fields.rows; ++row) {
      fields(row, lane) +=
          std::complex<Real>(sums(lane, 2 * row) - sums(lanes + lane, 2 * row + 1),
                             sums(lane, 2 * row + 1) + sums(lanes + lane, 2 * row));
    }
  }
}

template class FarProduct<float>;
template class FarProduct<double>;

}  // namespace echolu
