#pragma once

#include <span>
#include <vector>

#include "core/matrix.hpp"
#include "core/point.hpp"

namespace echolu {

// A k-d tree of points.
class PointIndex {
 public:
  struct Branch {
    Point low;
    Point high;
    Size first = 0;
    Size last = 0;
    // The first of two adjacent branches; 0 for a leaf.
    Size children = 0;

    [[nodiscard]] double distanceTo(Point point) const;
    [[nodiscard]] Point centre() const { return (low + high) * 0.5; }
    [[nodiscard]] double radius() const { return length(high - low) / 2; }
  };

  // An index of the `members` among the points, or else of them all.
  explicit PointIndex(std::vector<Point> points, Size leafSize = 16,
                      std::vector<Index> members = {});
  // The same tree, down to larger leaves.
  [[nodiscard]] PointIndex coarsened(Size leafSize) const;
  // In increasing order.
  [[nodiscard]] std::vector<Index> within(Point centre, double radius) const;
  // By depth, from the root.
  [[nodiscard]] std::span<const Branch> branches() const { return branches_; }
  // Where each depth starts among the branches, and then their number.
  [[nodiscard]] std::vector<Size> generations() const;
  [[nodiscard]] std::span<const Index> pointsOf(const Branch& branch) const {
    return std::span(order_).subspan(branch.first, branch.last - branch.first);
  }

 private:
  std::vector<Point> points_;
  std::vector<Index> order_;
  std::vector<Branch> branches_;
};

}  // namespace echolu
