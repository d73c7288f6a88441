#pragma once

#include <cstdint>
#include <span>

#include "core/interpolative.hpp"
#include "equation/equation.hpp"
#include "surface/point_index.hpp"

// A cluster of nodes acts on all that lies beyond its proxy sphere through a few of them.
namespace echolu {

// Whether the nodes stand for columns of the matrix or for rows.
enum class Role : std::uint8_t { source, target };

// A skeleton stands for the plain kernel, so `other` must also lie beyond the cluster's widest
// core.
[[nodiscard]] bool isBeyondProxies(const PointIndex::Branch& other,
                                   const PointIndex::Branch& cluster, double core);
// By branch.
std::vector<double> widestCores(const Domain& domain, const PointIndex& index);

// Splits `unknowns`, which lie in `box`. The tolerance is relative to the strongest of them.
Decomposition skeletonOf(const Domain& domain, std::span<const Index> unknowns,
                         const PointIndex::Branch& box, Role role, double tolerance, Team& team);

}  // namespace echolu
