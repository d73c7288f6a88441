#include "surface/point_index.hpp"

#include <bit>
#include <numeric>

namespace echolu {
namespace {

Point lowest(Point a, Point b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}

Point highest(Point a, Point b) {
  return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

// Where the indices lie close together, marking them as bits is faster than comparing them.
void sortDistinct(std::vector<Index>& indices) {
  if (indices.empty()) return;
  const auto [least, most] = std::ranges::minmax(indices);
  const Size words = (most - least) / 64 + 1;
  if (words > 16 * indices.size()) return std::sort(indices.begin(), indices.end());
  std::vector<std::uint64_t> bits(words);
  for (const Index index : indices)
    bits[(index - least) / 64] |= std::uint64_t{1} << (index - least) % 64;
  auto next = indices.begin();
  for (Size word = 0; word < words; ++word) {
    for (std::uint64_t left = bits[word]; left != 0; left &= left - 1)
      *next++ = static_cast<Index>(least + 64 * word + std::countr_zero(left));
  }
}

}  // namespace

double PointIndex::Branch::distanceTo(Point point) const {
  return length(lowest(highest(point, low), high) - point);
}

PointIndex::PointIndex(std::vector<Point> points, Size leafSize, std::vector<Index> members)
    : points_(std::move(points)), order_(std::move(members)) {
  if (points_.empty()) return;
  if (order_.empty()) {
    order_.resize(points_.size());
    std::iota(order_.begin(), order_.end(), 0);
  }
  branches_.push_back({{}, {}, 0, order_.size(), 0});
  for (Size index = 0; index < branches_.size(); ++index) {
    Branch& branch = branches_[index];
    const Size first = branch.first;
    const Size last = branch.last;
    branch.low = branch.high = points_[order_[first]];
    for (Size place = first; place < last; ++place) {
      branch.low = lowest(branch.low, points_[order_[place]]);
      branch.high = highest(branch.high, points_[order_[place]]);
    }
    if (last - first <= leafSize) continue;

    const Point extent = branch.high - branch.low;
    double Point::*axis = extent.x > extent.y ? &Point::x : &Point::y;
    if (extent.z > extent.*axis) axis = &Point::z;
    const Size middle = (first + last) / 2;
    std::nth_element(order_.data() + first, order_.data() + middle, order_.data() + last,
                     [&](Index a, Index b) { return points_[a].*axis < points_[b].*axis; });
    branch.children = branches_.size();
    branches_.push_back({{}, {}, first, middle, 0});
    branches_.push_back({{}, {}, middle, last, 0});
  }
}

PointIndex PointIndex::coarsened(Size leafSize) const {
  PointIndex coarse = *this;
  std::vector<Branch>& kept = coarse.branches_;
  kept.resize(std::min<Size>(kept.size(), 1));
  for (Size index = 0; index < kept.size(); ++index) {
    const Size half = kept[index].children;
    const bool isLeaf = half == 0 || kept[index].last - kept[index].first <= leafSize;
    kept[index].children = isLeaf ? 0 : kept.size();
    if (!isLeaf) kept.insert(kept.end(), {branches_[half], branches_[half + 1]});
  }
  return coarse;
}

std::vector<Size> PointIndex::generations() const {
  std::vector<Size> starts = {0, 1};
  while (starts.back() < branches_.size()) {
    const auto generation =
        branches().subspan(starts.rbegin()[1], starts.back() - starts.rbegin()[1]);
    const auto parents = std::ranges::count_if(
        generation, [](const Branch& branch) { return branch.children != 0; });
    starts.push_back(starts.back() + 2 * parents);
  }
  return starts;
}

std::vector<Index> PointIndex::within(Point centre, double radius) const {
  std::vector<Index> found;
  std::vector<Size> pending(branches_.empty() ? 0 : 1, 0);
  while (!pending.empty()) {
    const Branch& branch = branches_[pending.back()];
    pending.pop_back();
    if (squaredLength(lowest(highest(centre, branch.low), branch.high) - centre) > radius * radius)
      continue;
    if (squaredLength(highest(branch.high - centre, centre - branch.low)) <= radius * radius) {
      found.insert(found.end(), pointsOf(branch).begin(), pointsOf(branch).end());
      continue;
    }
    if (branch.children != 0) {
      pending.insert(pending.end(), {branch.children, branch.children + 1});
      continue;
    }
    for (Size place = branch.first; place < branch.last; ++place) {
      const Index point = order_[place];
      if (squaredLength(points_[point] - centre) <= radius * radius) found.push_back(point);
    }
  }
  sortDistinct(found);
  return found;
}

}  // namespace echolu
