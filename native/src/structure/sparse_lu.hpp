#pragma once

#include <memory>
#include <span>

#include "core/team.hpp"

namespace echolu {

// A symmetric matrix of finite elements, and then its factors. The only place that knows Eigen.
class SparseLu {
 public:
  // `nodes` has `perElement` numbers for each element. The largest Index stands for no node.
  SparseLu(std::span<const Index> nodes, Size perElement, Size unknownsPerNode);
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  SparseLu(SparseLu&&) = delete;
  SparseLu& operator=(SparseLu&&) = delete;
  ~SparseLu();

  [[nodiscard]] Size size() const;
  void add(std::span<const Index> nodes, View<Complex> element);
  void factor();
  // In place.
  void solve(View<Complex> vectors, Team& team) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace echolu
