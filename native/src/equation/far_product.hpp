#pragma once

#include <vector>

#include "equation/bounded_kernel.hpp"
#include "equation/skeleton.hpp"
#include "operator/operator.hpp"

namespace echolu {

// A domain's bounded kernel between all its nodes, times many vectors at once: a fast multipole
// method whose expansions are nested skeletons (Martinsson and Rokhlin, 2007). Only the
// interpolation matrices are stored; the entries between skeletons are computed anew for each
// product.
template <class Real>
class FarProduct {
 public:
  // A row per vector and a column per unknown.
  using Vectors = View<std::complex<Real>>;

  FarProduct(const Surface& surface, const Domain& domain, Compression compression, Team& team);

  // to += A from
  void add(Vectors from, Vectors to, Team& team) const;

 private:
  // The nodes that stand for a cluster in one role. Its candidates are a leaf's own nodes, or else
  // the skeletons of its two halves.
  struct Skeleton {
    std::vector<Index> unknowns;
    // Places among the candidates.
    std::vector<Index> kept;
    std::vector<Index> redundant;
    Matrix<Real> interpolation;
  };
  // A cluster of sources, as one image of the targets sees it.
  struct Partner {
    Index image;
    Index branch;
    // Their skeleton stands for them. If not, they are a leaf.
    bool isSkeletal;
  };
  struct Cluster {
    // The sources that reach it through its skeleton, and those that reach a leaf's own nodes.
    std::vector<Partner> far;
    std::vector<Partner> near;
    bool needsSkeleton = false;
    Skeleton asSource;
    Skeleton asTarget;
  };
  using Block = Matrix<std::complex<Real>>;
  // What a cluster sends and receives, through its nodes or through a skeleton.
  struct Party {
    std::span<const Index> sources;
    std::span<const Index> targets;
    Block strengths;
    Block fields;
    // The strengths again, where there is one vector.
    ChargeList<Real> charges{};
  };

  // By branch: for the nodes of a leaf, and for a skeleton.
  struct Parties {
    std::vector<Party> nodal;
    std::vector<Party> skeletal;

    const Party& operator[](Partner partner) const {
      return (partner.isSkeletal ? skeletal : nodal)[partner.branch];
    }
  };

  [[nodiscard]] bool isWorthCompressing(Size branch, Size candidates) const;
  void pairUp(Index image);
  [[nodiscard]] Skeleton compress(Size branch, std::span<const Index> candidates, Role role,
                                  Team& team) const;
  void makeSkeletons(Size branch, Team& team);
  void join(Party& party, Size branch, Block strengths, std::span<const Index> sources,
            std::span<const Index> targets) const;
  void receive(Party& party, std::span<const Partner> partners, const Parties& parties,
               Team& team) const;
  void addSums(std::span<const simd::Tile> tiles, std::span<const Partner> partners,
               const Parties& parties, Vectors fields) const;
  void addBlocks(std::span<const simd::Tile> tiles, std::span<const Partner> partners,
                 const Parties& parties, Vectors fields) const;
  [[nodiscard]] static Block gather(const Skeleton& skeleton, Vectors candidates);
  static void spread(const Skeleton& skeleton, Vectors fields, Vectors left, Vectors right);

  const Domain& domain_;
  PointIndex index_;
  std::vector<Size> generations_;
  std::vector<Cluster> clusters_;
  Compression compression_;
};

}  // namespace echolu
