#pragma once

#include <vector>

#include "core/matrix.hpp"
#include "core/point.hpp"

namespace echolu {

// A k-d tree that finds the points in a ball.
class PointIndex {
 public:
  explicit PointIndex(std::vector<Point> points);
  // In increasing order.
  [[nodiscard]] std::vector<Index> within(Point centre, double radius) const;

 private:
  struct Branch {
    Point low;
    Point high;
    Size first = 0;
    Size last = 0;
    // The first of two adjacent branches; 0 for a leaf.
    Size children = 0;
  };

  std::vector<Point> points_;
  std::vector<Index> order_;
  std::vector<Branch> branches_;
};

}  // namespace echolu
