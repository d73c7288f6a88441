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
      clusters_(index_.branches().size()) {
  for (Index image = 0; image < kernel.domain().images.size(); ++image) pairUp(image);
  const double used =
      kernel.domain().members.size() < fewestNodesCompressed && tolerance < roughTolerance
          ? 0
          : tolerance;
  for (Size depth = generations_.size() - 1; depth > 0; --depth) {
    const Size first = generations_[depth - 1];
    team.parallelFor(generations_[depth] - first, [&](Size offset) {
      Cluster& cluster = clusters_[first + offset];
      if (!cluster.needsSkeleton) return;
      cluster.asSource = compress(first + offset, Role::source, used, team);
      cluster.asTarget = compress(first + offset, Role::target, used, team);
    });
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
auto FarProduct<Real>::compress(Size branch, Role role, double tolerance, Team& team) const
    -> Skeleton {
  const PointIndex::Branch& box = index_.branches()[branch];
  std::vector<Index> candidates;
  if (box.children == 0) {
    candidates.assign(index_.pointsOf(box).begin(), index_.pointsOf(box).end());
  } else {
    for (const Cluster& half : std::span(&clusters_[box.children], 2)) {
      const std::vector<Index>& own =
          (role == Role::source ? half.asSource : half.asTarget).unknowns;
      candidates.insert(candidates.end(), own.begin(), own.end());
    }
  }
  Skeleton skeleton;
  if (tolerance == 0 || candidates.size() > mostCandidates) {
    skeleton.kept.resize(candidates.size());
    std::iota(skeleton.kept.begin(), skeleton.kept.end(), 0);
  } else {
    Decomposition split = skeletonOf(kernel_.domain(), candidates, box, role, tolerance, team);
    skeleton.kept = std::move(split.skeleton);
    skeleton.redundant = std::move(split.redundant);
    skeleton.interpolation = Matrix<Real>::copyOf(split.interpolation.view());
  }
  for (const Index place : skeleton.kept) skeleton.unknowns.push_back(candidates[place]);
  return skeleton;
}

template <class Real>
void FarProduct<Real>::add(Vectors from, Vectors to, Team& team) const {
  using Block = Matrix<std::complex<Real>>;
  const auto boxes = index_.branches();
  Values nodalStrengths(boxes.size());
  Values strengths(boxes.size());
  Values nodalFields(boxes.size());
  Values fields(boxes.size());
  for (Size depth = generations_.size() - 1; depth > 0; --depth) {
    team.parallelFor(generations_[depth] - generations_[depth - 1], [&](Size offset) {
      const Size branch = generations_[depth - 1] + offset;
      if (boxes[branch].children == 0) {
        nodalStrengths[branch] = columnsOf(from, index_.pointsOf(boxes[branch]));
        nodalFields[branch] = Block::zeros(from.rows, nodalStrengths[branch].columns);
      }
      if (!clusters_[branch].needsSkeleton) return;
      strengths[branch] = gather(branch, nodalStrengths, strengths);
      fields[branch] = Block::zeros(from.rows, clusters_[branch].asTarget.unknowns.size());
    });
  }
  team.parallelFor(boxes.size(), [&](Size branch) {
    const Cluster& cluster = clusters_[branch];
    if (!cluster.far.empty()) {
      addBlocks(cluster.asTarget.unknowns, true, branch, strengths, fields[branch], team);
    }
    if (!cluster.near.empty()) {
      addBlocks(index_.pointsOf(boxes[branch]), false, branch, nodalStrengths, nodalFields[branch],
                team);
    }
  });
  for (Size depth = 1; depth < generations_.size(); ++depth) {
    team.parallelFor(generations_[depth] - generations_[depth - 1], [&](Size offset) {
      const Size branch = generations_[depth - 1] + offset;
      if (clusters_[branch].needsSkeleton) spread(branch, nodalFields, fields);
      for (Size place = 0; place < nodalFields[branch].columns; ++place) {
        addColumn(nodalFields[branch].column(place),
                  to.column(index_.pointsOf(boxes[branch])[place]), to.rows);
      }
    });
  }
}

// The strengths of a skeleton: its own, and those of the redundant nodes times Tᵀ.
template <class Real>
Matrix<std::complex<Real>> FarProduct<Real>::gather(Size branch, const Values& nodal,
                                                    const Values& skeletal) const {
  Vectors candidates = nodal[branch];
  Matrix<std::complex<Real>> joined;
  if (const Size half = index_.branches()[branch].children; half != 0) {
    const Vectors left = skeletal[half];
    const Vectors right = skeletal[half + 1];
    joined = Matrix<std::complex<Real>>(left.rows, left.columns + right.columns);
    copy(left, joined.columnRange(0, left.columns));
    copy(right, joined.columnRange(left.columns, right.columns));
    candidates = joined;
  }
  const Skeleton& skeleton = clusters_[branch].asSource;
  auto strengths = columnsOf(candidates, skeleton.kept);
  if (!skeleton.redundant.empty()) {
    lapack::multiply<Real>(1, asReal(columnsOf(candidates, skeleton.redundant).view()), Op::plain,
                           skeleton.interpolation, Op::transposed, 1, asReal(strengths.view()));
  }
  return strengths;
}

// Adds the field on a skeleton to its candidates: as it is, or times T on the redundant ones.
template <class Real>
void FarProduct<Real>::spread(Size branch, Values& nodal, Values& skeletal) const {
  const Skeleton& skeleton = clusters_[branch].asTarget;
  const Vectors own = skeletal[branch];
  const Size half = index_.branches()[branch].children;
  const auto addTo = [&](std::span<const Index> places, Vectors values) {
    const Vectors left = half == 0 ? nodal[branch] : skeletal[half];
    for (Size column = 0; column < places.size(); ++column) {
      const Size place = places[column];
      addColumn(values.column(column),
                place < left.columns ? left.column(place)
                                     : skeletal[half + 1].column(place - left.columns),
                own.rows);
    }
  };
  addTo(skeleton.kept, own);
  if (skeleton.redundant.empty() || own.empty()) return;
  const Matrix<std::complex<Real>> interpolated(own.rows, skeleton.redundant.size());
  lapack::multiply<Real>(1, asReal(own), Op::plain, skeleton.interpolation, Op::plain, 0,
                         asReal(interpolated.view()));
  addTo(skeleton.redundant, interpolated);
}

// The field at `targets` of a cluster's far or near sources, by one real product per block.
template <class Real>
void FarProduct<Real>::addBlocks(std::span<const Index> targets, bool isFar, Size branch,
                                 const Values& strengths, Vectors fields, Team& team) const {
  team.parallelRanges(targets.size(), simd::tileWidth, [&](Size firstTarget, Size count) {
    std::vector<simd::Tile> tiles;
    for (const Image& image : kernel_.domain().images)
      tiles.push_back(kernel_.tileOf(targets.subspan(firstTarget, count), image));
    const Size lanes = BoundedKernel::lanesFor(count);
    const auto sums = Matrix<Real>::zeros(2 * lanes, 2 * fields.rows);
    for (const auto [image, other] : isFar ? clusters_[branch].far : clusters_[branch].near) {
      const std::span<const Index> sources =
          isFar ? clusters_[other].asSource.unknowns : index_.pointsOf(index_.branches()[other]);
      for (Size first = 0; first < sources.size(); first += sourcesPerBlock) {
        const Size width = std::min(sourcesPerBlock, sources.size() - first);
        lapack::multiply<Real>(1, kernel_.block<Real>(tiles[image], sources.subspan(first, width)),
                               Op::plain, asReal(strengths[other].columnRange(first, width)),
                               Op::transposed, 1, sums);
      }
    }
    for (Size lane = 0; lane < count; ++lane) {
      for (Size row = 0; row < fields.rows; ++row) {
        fields(row, firstTarget + lane) +=
            std::complex<Real>(sums(lane, 2 * row) - sums(lanes + lane, 2 * row + 1),
                               sums(lane, 2 * row + 1) + sums(lanes + lane, 2 * row));
      }
    }
  });
}

template class FarProduct<float>;
template class FarProduct<double>;

}  // namespace echolu
