#pragma once

#include <functional>
#include <span>
#include <vector>

#include "factor/workspace.hpp"

namespace echolu {

// Who a box is coupled to.
struct Surroundings {
  // Cells that stay coupled to its redundant unknowns.
  std::vector<Index> near;
  // Other cells that reach into the proxy sphere.
  std::vector<Index> shell;
  // Stands for whatever is outside it. Without one, every far unknown is taken as it is.
  ProxySphere sphere;
};

// The current entries between one box and everything else, made on demand in cache-sized parts.
template <class Real>
class Neighbourhood {
 public:
  enum class Part : std::uint8_t { own, near, far };

  // A run of `others` that is made at once.
  struct Chunk {
    Size first = 0;
    Size count = 0;
    // The run's share of the Schur updates, box × run and run × box; empty where they are zero.
    View<std::complex<Real>> incoming;
    View<std::complex<Real>> outgoing;
  };
  static constexpr Size chunkWidth = 16;
  using Visit = std::function<void(const Chunk&, const simd::TileEntries<Real>*)>;

  Neighbourhood(Workspace<Real>& workspace, Index box, const Surroundings& surroundings,
                Team& team);

  [[nodiscard]] Size tileCount() const { return tiles_.size(); }
  [[nodiscard]] Size tileSize(Size tile) const {
    return std::min(simd::tileWidth, size(Part::own) - tileStart(tile));
  }
  // The place in the box of a tile's first unknown.
  [[nodiscard]] Size tileStart(Size tile) const { return tile * simd::tileWidth; }
  // Where a part starts among the others, and how many it has.
  [[nodiscard]] Size start(Part part) const { return starts_[static_cast<Size>(part)]; }
  [[nodiscard]] Size size(Part part) const {
    return starts_[static_cast<Size>(part) + 1] - start(part);
  }
  [[nodiscard]] std::span<const float> influences(Part part) const {
    return std::span(influence_).subspan(start(part), size(part));
  }
  [[nodiscard]] float influence(Size other) const { return influence_[other]; }

  // The first of the others in a stripe of `visit`, and how many it has.
  [[nodiscard]] std::pair<Size, Size> stripeOf(Part part, Size stripe, Size stripes) const;

  // For one tile. The own part comes without its Schur updates and its jump term.
  // Threads may share the part as `stripes` runs of chunks.
  void visit(Size number, Part part, const Visit& use, Size stripe = 0, Size stripes = 1) const;

 private:
  struct Correction {
    Index other;
    std::uint16_t lane;
    bool outgoing;
    std::complex<Real> value;
  };
  struct Tile {
    // Sorted by chunk.
    std::vector<Correction> corrections;
    std::vector<Size> firstCorrection;
  };
  class Places;

  [[nodiscard]] std::pair<Size, Size> chunksOf(Part part, Size stripe, Size stripes) const;
  void addCell(Index cell, Places& places);
  void addUnknown(Index unknown, float influence, Places& places);
  [[nodiscard]] bool isUnlisted(Index unknown, const Places& places) const;
  [[nodiscard]] std::vector<std::vector<Index>> unlistedPartners(const Places& places,
                                                                 Team& team) const;
  void addOutside(const Surroundings& surroundings, Places& places, Team& team);
  void closeChunks(View<std::complex<Real>> incoming = {}, View<std::complex<Real>> outgoing = {});
  void makeTiles(const Places& places, Team& team);

  Workspace<Real>& workspace_;
  Index box_;
  std::vector<Index> unknowns_;
  std::unique_ptr<Blocks> blocks_;
  // The influence of each of the others, which are those unknowns and then the proxies.
  std::vector<float> influence_;
  std::vector<Index> chunkOfOther_;
  std::vector<Chunk> chunks_;
  std::array<Size, 4> starts_{};
  std::vector<Tile> tiles_;
};

}  // namespace echolu
