#include "factor/workspace.hpp"

#include "core/errors.hpp"

namespace echolu {

template <class Real>
Workspace<Real>::Workspace(std::shared_ptr<const Operator> source,
                           std::span<const Index> cellOfUnknown, Size cellCount, Team& team)
    : matrix(std::move(source)),
      corrections(matrix->corrections(), team),
      cells(cellCount),
      influence(matrix->size(), 1) {
  require(cellOfUnknown.size() == matrix->size(), "Each unknown needs a cell");
  for (Index unknown = 0; unknown < cellOfUnknown.size(); ++unknown) {
    cells.at(cellOfUnknown[unknown]).active.push_back(unknown);
  }
  startLevel();
}

template <class Real>
void Workspace<Real>::regroup(std::span<const Index> parentOf) {
  require(parentOf.size() == cells.size(), "Each cell needs a parent");
  require(!defers_, "Deferred updates cannot be regrouped");
  std::vector<Cell> children = std::exchange(cells, std::vector<Cell>(cells.size()));
  std::vector<Size> offsets(children.size());
  for (Index child = 0; child < children.size(); ++child) {
    Cell& from = children[child];
    Cell& parent = cells.at(parentOf[child]);
    const Size offset = offsets[child] = parent.active.size();
    parent.active.insert(parent.active.end(), from.active.begin(), from.active.end());
    parent.fromOthers.absorb(from.fromOthers, offset, offset);
    parent.fromItself.absorb(from.fromItself, offset, offset);
  }
  for (Index row = 0; row < children.size(); ++row) {
    for (const auto& [column, pair] : children[row].pairs) {
      Update<Entry>& block = pair->block(row, column);
      if (block.isZero()) continue;
      update(parentOf[row], parentOf[column]).absorb(block, offsets[row], offsets[column]);
    }
  }
  startLevel();
}

template <class Real>
Update<std::complex<Real>>& Workspace<Real>::update(Index row, Index column) {
  if (row == column) return cells[row].fromOthers;
  std::shared_ptr<Pair>& pair = cells[row].pairs[column];
  if (!pair) cells[column].pairs[row] = pair = std::make_shared<Pair>();
  return pair->block(row, column);
}

template <class Real>
void Workspace<Real>::mergeUpdates(Index cell, Team& team) {
  std::vector<std::pair<Index, Pair*>> others;
  others.reserve(cells[cell].pairs.size());
  for (const auto& [other, pair] : cells[cell].pairs) others.emplace_back(other, pair.get());
  const auto catchUp = [&](Index row, Index column) {
    for (const auto& update : deferred_) update->subtractBlock(row, column, team);
  };
  team.parallelFor(2 * others.size() + 1, [&](Size task) {
    if (task == 0) return catchUp(cell, cell);
    const Size index = task - 1;
    const auto [other, pair] = others[index / 2];
    const Index row = index % 2 == 0 ? cell : other;
    const Index column = index % 2 == 0 ? other : cell;
    if (!cells[other].active.empty()) catchUp(row, column);
    Update<Entry>& block = pair->block(row, column);
    if (!block.isZero()) block.whole(cells[row].active.size(), cells[column].active.size());
  });
  for (const auto& update : deferred_) update->forget(cell);
}

template <class Real>
void Workspace<Real>::startLevel() {
  influenceAtStart.assign(influence.size(), 0);
  for (Cell& cell : cells) {
    cell.activeAtStart = cell.active;
    for (const Index unknown : cell.active) influenceAtStart[unknown] = influence[unknown];
  }
}

template class Workspace<float>;
template class Workspace<double>;

}  // namespace echolu
