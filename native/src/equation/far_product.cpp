#include "equation/far_product.hpp"

#include <numeric>

#include "core/lapack.hpp"

namespace echolu {
namespace {

using lapack::Op;

// From this tolerance up, the ranks are so low that smaller leaves pay.
constexpr double roughTolerance = 1e-4;
constexpr Size leafSize = 96;
constexpr Size roughLeafSize = 48;
constexpr Size mostCandidates = 1400;
// A block of this many columns stays in the cache.
constexpr Size sourcesPerBlock = 256;

PointIndex indexOf(const Surface& surface, const Domain& domain, Size size) {
  return domain.members.size() == surface.points.size()
             ? surface.index().coarsened(size)
             : PointIndex(surface.points, size, domain.members);
}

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
  auto both = Matrix<T>::temporary(left.rows, left.columns + right.columns);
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
FarProduct<Real>::FarProduct(const Surface& surface, const Domain& domain, Compression compression,
                             Team& team)
    : domain_(domain),
      index_(indexOf(surface, domain,
                     compression.tolerance < roughTolerance ? leafSize : roughLeafSize)),
      generations_(index_.generations()),
      clusters_(index_.branches().size()),
      compression_(compression) {
  for (Index image = 0; image < domain.images.size(); ++image) pairUp(image);
  for (Size depth = generations_.size() - 1; depth > 0; --depth) {
    const Size first = generations_[depth - 1];
    team.parallelFor(generations_[depth] - first,
                     [&](Size offset) { makeSkeletons(first + offset, team); });
  }
}

// Splits the larger of each pair of clusters, until each is a leaf or lies far from the other. On a
// graded surface a wide leaf so meets the skeletons of the dense clusters beside it.
template <class Real>
void FarProduct<Real>::pairUp(Index image) {
  const auto boxes = index_.branches();
  const std::vector<double> cores = widestCores(domain_, index_);
  for (std::vector<std::pair<Size, Size>> pending = {{0, 0}}; !pending.empty();) {
    const auto [target, source] = pending.back();
    pending.pop_back();
    const PointIndex::Branch to = domain_.images[image].of(boxes[target]);
    const PointIndex::Branch& from = boxes[source];
    const bool sendsSkeleton = isBeyondProxies(to, from, cores[source]);
    const bool takesSkeleton = isBeyondProxies(from, to, 0);
    if ((sendsSkeleton || from.children == 0) && (takesSkeleton || to.children == 0)) {
      Cluster& cluster = clusters_[target];
      (takesSkeleton ? cluster.far : cluster.near)
          .push_back({image, static_cast<Index>(source), sendsSkeleton});
      cluster.needsSkeleton |= takesSkeleton;
      clusters_[source].needsSkeleton |= sendsSkeleton;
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

// The decompositions of a cluster cost as much as (n + 100) n² / 8 entries, for n candidates. Each
// use then saves about half of its n² entries with every other cluster of its size.
template <class Real>
bool FarProduct<Real>::isWorthCompressing(Size branch, Size candidates) const {
  const auto others = static_cast<double>(domain_.images.size() * domain_.members.size()) /
                      static_cast<double>(index_.pointsOf(index_.branches()[branch]).size());
  return candidates <= mostCandidates &&
         static_cast<double>(candidates + 100) <= 4 * compression_.uses * others;
}

template <class Real>
auto FarProduct<Real>::compress(Size branch, std::span<const Index> candidates, Role role,
                                Team& team) const -> Skeleton {
  Skeleton skeleton;
  if (!isWorthCompressing(branch, candidates.size())) {
    skeleton.kept.resize(candidates.size());
    std::iota(skeleton.kept.begin(), skeleton.kept.end(), 0);
  } else {
    Decomposition split = skeletonOf(domain_, candidates, index_.branches()[branch], role,
                                     compression_.tolerance, team);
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
    clusters_[branch].*skeleton = compress(branch, candidates, role, team);
  }
}

template <class Real>
void FarProduct<Real>::add(Vectors from, Vectors to, Team& team) const {
  const auto boxes = index_.branches();
  Parties parties{std::vector<Party>(boxes.size()), std::vector<Party>(boxes.size())};
  std::vector<Party>& nodal = parties.nodal;
  std::vector<Party>& skeletal = parties.skeletal;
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
    });
  }
  team.parallelFor(boxes.size(), [&](Size branch) {
    receive(skeletal[branch], clusters_[branch].far, parties, team);
    receive(nodal[branch], clusters_[branch].near, parties, team);
  });
  for (Size depth = 1; depth < generations_.size(); ++depth) {
    team.parallelFor(generations_[depth] - generations_[depth - 1], [&](Size offset) {
      const Size branch = generations_[depth - 1] + offset;
      const Cluster& cluster = clusters_[branch];
      const Size half = boxes[branch].children;
      const Vectors fields = skeletal[branch].fields;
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
  party = {sources, targets, std::move(strengths), Block::zeros(vectors, targets.size()),
           ChargeList<Real>(index_.branches()[branch].centre())};
  if (vectors > 1) return;
  party.charges.reserve(sources.size());
  for (Size at = 0; at < sources.size(); ++at)
    party.charges.append(domain_.nodes[sources[at]], party.strengths(0, at));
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
  const auto interpolated = Block::temporary(fields.rows, skeleton.redundant.size());
  lapack::multiply<Real>(1, asReal(fields), Op::plain, skeleton.interpolation, Op::plain, 0,
                         asReal(interpolated.view()));
  addTo(skeleton.redundant, interpolated);
}

template <class Real>
void FarProduct<Real>::receive(Party& party, std::span<const Partner> partners,
                               const Parties& parties, Team& team) const {
  if (partners.empty()) return;
  team.parallelRanges(party.targets.size(), simd::tileWidth, [&](Size first, Size count) {
    std::vector<simd::Tile> tiles(domain_.images.size());
    for (Size image = 0; image < tiles.size(); ++image) {
      for (const Index target : party.targets.subspan(first, count))
        simd::append(tiles[image], domain_.images[image].of(domain_.nodes[target]));
    }
    const Vectors fields = party.fields.columnRange(first, count);
    fields.rows == 1 ? addSums(tiles, partners, parties, fields)
                     : addBlocks(tiles, partners, parties, fields);
  });
}

// For one vector, no entry is stored.
template <class Real>
void FarProduct<Real>::addSums(std::span<const simd::Tile> tiles, std::span<const Partner> partners,
                               const Parties& parties, Vectors fields) const {
  simd::TileSums<Real> sums{};
  for (const Partner partner : partners)
    parties[partner].charges.addField(tiles[partner.image], domain_.wavenumber, sums);
  for (Size lane = 0; lane < fields.columns; ++lane)
    fields(0, lane) += std::complex<Real>(sums.parts[0][lane], sums.parts[1][lane]);
}

// For several, there is one real product per block of entries.
template <class Real>
void FarProduct<Real>::addBlocks(std::span<const simd::Tile> tiles,
                                 std::span<const Partner> partners, const Parties& parties,
                                 Vectors fields) const {
  const Size lanes = simd::paddedForSingle(fields.columns);
  const auto sums = Matrix<Real>::zeros(2 * lanes, 2 * fields.rows);
  for (const Partner partner : partners) {
    const Party& party = parties[partner];
    for (Size first = 0; first < party.sources.size(); first += sourcesPerBlock) {
      const Size width = std::min(sourcesPerBlock, party.sources.size() - first);
      lapack::multiply<Real>(1,
                             boundedBlock<Real>(tiles[partner.image], domain_, domain_.nodes,
                                                party.sources.subspan(first, width)),
                             Op::plain, asReal(party.strengths.columnRange(first, width)),
                             Op::transposed, 1, sums);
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
