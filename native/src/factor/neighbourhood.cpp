#include "factor/neighbourhood.hpp"

#include <limits>
#include <numeric>

#include "core/errors.hpp"

namespace echolu {
namespace {

Size tileCountOf(Size unknowns) { return (unknowns + simd::tileWidth - 1) / simd::tileWidth; }

}  // namespace

// Each unknown's place among the others. The table is the thread's own, and is left clean.
template <class Real>
class Neighbourhood<Real>::Places {
 public:
  static constexpr Index unlisted = std::numeric_limits<Index>::max();
  static constexpr Index eliminated = unlisted - 1;

  explicit Places(Size unknowns) : table_(threadTable()) {
    if (table_.size() < unknowns) table_.resize(unknowns, unlisted);
  }
  Places(const Places&) = delete;
  Places& operator=(const Places&) = delete;
  Places(Places&&) = delete;
  Places& operator=(Places&&) = delete;
  ~Places() {
    for (const Index unknown : marked_) table_[unknown] = unlisted;
  }

  Index operator[](Index unknown) const { return table_[unknown]; }
  void set(Index unknown, Index place) {
    marked_.push_back(unknown);
    table_[unknown] = place;
  }

 private:
  static std::vector<Index>& threadTable() {
    thread_local std::vector<Index> table;
    return table;
  }

  std::vector<Index>& table_;
  std::vector<Index> marked_;
};

template <class Real>
Neighbourhood<Real>::Neighbourhood(Workspace<Real>& workspace, Index box,
                                   const Surroundings& surroundings, Team& team)
    : workspace_(workspace), box_(box) {
  workspace.mergeUpdates(box, team);
  Places places(workspace.matrix->size());
  addCell(box, places);
  starts_[1] = influence_.size();
  for (const Index cell : surroundings.near) addCell(cell, places);
  starts_[2] = influence_.size();

  // The proxy sphere may stand only for entries that are still the plain kernel.
  std::vector<Index> near = surroundings.near;
  std::sort(near.begin(), near.end());
  for (const auto& [cell, pair] : workspace.cells[box].pairs) {
    if (!std::binary_search(near.begin(), near.end(), cell)) addCell(cell, places);
  }
  addOutside(surroundings, places, team);
  starts_[3] = influence_.size();
  makeTiles(places, team);
}

template <class Real>
void Neighbourhood<Real>::addCell(Index cell, Places& places) {
  const auto& other = workspace_.cells.at(cell);
  for (const Index unknown : other.activeAtStart) places.set(unknown, Places::eliminated);
  for (const Index unknown : other.active) {
    addUnknown(unknown, workspace_.influence[unknown], places);
  }
  const auto& own = workspace_.cells[box_];
  const auto found = own.pairs.find(cell);
  const auto whole = [&](Index row, Index column) -> View<std::complex<Real>> {
    if (found == own.pairs.end() || found->second->block(row, column).isZero()) return {};
    return found->second->block(row, column)
        .whole(workspace_.cells[row].active.size(), workspace_.cells[column].active.size());
  };
  closeChunks(whole(box_, cell), whole(cell, box_));
}

template <class Real>
void Neighbourhood<Real>::addUnknown(Index unknown, float influence, Places& places) {
  places.set(unknown, static_cast<Index>(influence_.size()));
  unknowns_.push_back(unknown);
  influence_.push_back(influence);
}

template <class Real>
bool Neighbourhood<Real>::isUnlisted(Index unknown, const Places& places) const {
  return places[unknown] == Places::unlisted && workspace_.influenceAtStart[unknown] > 0;
}

// The unlisted unknowns that share a corrected entry with the box, with repeats.
template <class Real>
std::vector<std::vector<Index>> Neighbourhood<Real>::unlistedPartners(const Places& places,
                                                                      Team& team) const {
  const std::vector<Index>& active = workspace_.cells[box_].active;
  std::vector<std::vector<Index>> found(tileCountOf(active.size()));
  team.parallelRanges(active.size(), simd::tileWidth, [&](Size first, Size count) {
    const auto note = [&](Index unknown, std::complex<Real> /*value*/) {
      if (isUnlisted(unknown, places)) found[first / simd::tileWidth].push_back(unknown);
    };
    Index lastGroup = Places::unlisted;
    for (const Index unknown : std::span(active).subspan(first, count)) {
      workspace_.corrections.visitRow(unknown, note);
      const Index group = workspace_.corrections.groupOf(unknown);
      if (std::exchange(lastGroup, group) != group)
        workspace_.corrections.visitColumn(unknown, note);
    }
  });
  return found;
}

// The far unknowns that have no Schur update against the box.
template <class Real>
void Neighbourhood<Real>::addOutside(const Surroundings& surroundings, Places& places, Team& team) {
  const auto& own = workspace_.cells[box_];
  const ProxySphere& sphere = surroundings.sphere;
  const bool hasProxies = !sphere.directions.empty();
  const std::span<const Point> positions = workspace_.matrix->positions();
  for (const Index cell : surroundings.shell) {
    if (own.pairs.contains(cell)) continue;
    const auto& other = workspace_.cells.at(cell);
    for (const Index unknown : other.activeAtStart) places.set(unknown, Places::eliminated);
    for (const Index unknown : other.active) {
      const Point offset = positions[unknown] - sphere.centre;
      if (hasProxies && length(offset) > sphere.radius) {
        places.set(unknown, Places::unlisted);
      } else {
        addUnknown(unknown, workspace_.influence[unknown], places);
      }
    }
  }

  const auto addIfUnlisted = [&](Index unknown) {
    if (isUnlisted(unknown, places))
      addUnknown(unknown, workspace_.influenceAtStart[unknown], places);
  };
  if (hasProxies) {
    for (const std::vector<Index>& found : unlistedPartners(places, team)) {
      std::ranges::for_each(found, addIfUnlisted);
    }
  } else {
    for (const auto& cell : workspace_.cells) {
      for (const Index unknown : cell.activeAtStart) addIfUnlisted(unknown);
    }
  }
  blocks_ = workspace_.matrix->blocks(unknowns_, size(Part::own), sphere);
  influence_.resize(blocks_->size(), 1);
  closeChunks();
}

// Cuts the others added since the last call into chunks.
template <class Real>
void Neighbourhood<Real>::closeChunks(View<std::complex<Real>> incoming,
                                      View<std::complex<Real>> outgoing) {
  const Size start = chunkOfOther_.size();
  for (Size first = start; first < influence_.size(); first += chunkWidth) {
    const Size count = std::min(chunkWidth, influence_.size() - first);
    chunkOfOther_.resize(first + count, static_cast<Index>(chunks_.size()));
    chunks_.push_back({first, count,
                       incoming.empty() ? incoming : incoming.columnRange(first - start, count),
                       outgoing.empty() ? outgoing : outgoing.rowRange(first - start, count)});
  }
}

template <class Real>
void Neighbourhood<Real>::makeTiles(const Places& places, Team& team) {
  const std::vector<Index>& active = workspace_.cells[box_].active;
  tiles_.resize(tileCountOf(active.size()));
  team.parallelFor(tiles_.size(), [&](Size number) {
    Tile& tile = tiles_[number];
    const Size first = tileStart(number);
    const Size count = std::min(simd::tileWidth, active.size() - first);
    const auto forEachCorrection = [&](const auto& use) {
      for (Size lane = 0; lane < count; ++lane) {
        const auto inDirection = [&](bool outgoing) {
          return [&, outgoing](Index unknown, std::complex<Real> value) {
            const Index other = places[unknown];
            if (other < Places::eliminated) {
              use(Correction{other, static_cast<std::uint16_t>(lane), outgoing, value});
            }
          };
        };
        workspace_.corrections.visitRow(active[first + lane], inDirection(false));
        workspace_.corrections.visitColumn(active[first + lane], inDirection(true));
      }
    };

    std::vector<Size>& next = tile.firstCorrection;
    next.assign(chunks_.size() + 2, 0);
    forEachCorrection([&](const Correction& each) { ++next[chunkOfOther_[each.other] + 2]; });
    std::partial_sum(next.begin(), next.end(), next.begin());
    tile.corrections.resize(next.back());
    forEachCorrection([&](const Correction& each) {
      tile.corrections[next[chunkOfOther_[each.other] + 1]++] = each;
    });
  });
}

// The first, and the one after the last.
template <class Real>
std::pair<Size, Size> Neighbourhood<Real>::chunksOf(Part part, Size stripe, Size stripes) const {
  if (size(part) == 0) return {};
  const Size first = chunkOfOther_[start(part)];
  const Size count = chunkOfOther_[start(part) + size(part) - 1] + 1 - first;
  return {first + count * stripe / stripes, first + count * (stripe + 1) / stripes};
}

template <class Real>
std::pair<Size, Size> Neighbourhood<Real>::stripeOf(Part part, Size stripe, Size stripes) const {
  const auto [first, last] = chunksOf(part, stripe, stripes);
  if (first == last) return {start(part), 0};
  return {chunks_[first].first,
          chunks_[last - 1].first + chunks_[last - 1].count - chunks_[first].first};
}

template <class Real>
void Neighbourhood<Real>::visit(Size number, Part part, const Visit& use, Size stripe,
                                Size stripes) const {
  const Tile& tile = tiles_[number];
  const Size firstLane = tileStart(number);
  const Size lanes = tileSize(number);
  const auto [firstChunk, lastChunk] = chunksOf(part, stripe, stripes);
  std::array<simd::TileEntries<Real>, chunkWidth> entries;  // NOLINT(*-member-init): filled below
  for (Size index = firstChunk; index < lastChunk; ++index) {
    const Chunk& chunk = chunks_[index];
    // The update's columns are far apart, so they are fetched while the kernel is computed.
    for (Size lane = 0; lane < lanes && !chunk.outgoing.empty(); ++lane) {
      const auto* first = reinterpret_cast<const char*>(&chunk.outgoing(0, firstLane + lane));
      for (Size at = 0; at <= chunk.count * sizeof(std::complex<Real>); at += 64) {
        __builtin_prefetch(first + at);
      }
    }
    for (Size other = 0; other < chunk.incoming.columns; ++other) {
      const auto* first = reinterpret_cast<const char*>(&chunk.incoming(firstLane, other));
      for (Size at = 0; at < lanes * sizeof(std::complex<Real>); at += 64) {
        __builtin_prefetch(first + at);
      }
    }
    blocks_->fill(number, chunk.first, chunk.count, entries.data());
    for (Size at = tile.firstCorrection[index]; at < tile.firstCorrection[index + 1]; ++at) {
      const Correction& correction = tile.corrections[at];
      simd::TileEntries<Real>& target = entries[correction.other - chunk.first];
      auto& parts = correction.outgoing ? target.outgoing : target.incoming;
      parts[0][correction.lane] = correction.value.real();
      parts[1][correction.lane] = correction.value.imag();
    }
    for (Size other = 0; other < chunk.incoming.columns; ++other) {
      const std::complex<Real>* update = &chunk.incoming(firstLane, other);
      for (Size lane = 0; lane < lanes; ++lane) {
        entries[other].incoming[0][lane] += update[lane].real();
        entries[other].incoming[1][lane] += update[lane].imag();
      }
    }
    for (Size other = 0; other < chunk.outgoing.rows; ++other) {
      for (Size lane = 0; lane < lanes; ++lane) {
        const std::complex<Real> update = chunk.outgoing(other, firstLane + lane);
        entries[other].outgoing[0][lane] += update.real();
        entries[other].outgoing[1][lane] += update.imag();
      }
    }
    use(chunk, entries.data());
  }
}

template class Neighbourhood<float>;
template class Neighbourhood<double>;

}  // namespace echolu
