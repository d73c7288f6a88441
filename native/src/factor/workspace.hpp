#pragma once

#include <array>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "factor/update.hpp"
#include "operator/corrections.hpp"

namespace echolu {

// A Schur update that is kept as its factors until each of its blocks is needed.
class DeferredUpdate : public Interface {
 public:
  virtual void subtractBlock(Index row, Index column, Team& team) const = 0;
  // Frees what only the blocks of this cell needed.
  virtual void forget(Index cell) = 0;
};

// The matrix that is left to factor: the kernel on the unknowns still active, plus Schur updates.
// It has no locks. Eliminating a cell writes to that cell and its neighbours alone, and the
// schedule keeps apart any two eliminations of which one writes what the other reads.
template <class Real>
class Workspace {
 public:
  using Entry = std::complex<Real>;

  // Both directions between two cells, reachable from either.
  struct Pair {
    Update<Entry>& block(Index row, Index column) { return blocks[row < column ? 0 : 1]; }
    std::array<Update<Entry>, 2> blocks;
  };

  struct Cell {
    std::vector<Index> active;
    std::vector<Index> activeAtStart;
    std::map<Index, std::shared_ptr<Pair>> pairs;
    Update<Entry> fromOthers;
    // A cell's own elimination cancels most of its diagonal, so that update needs every digit.
    Update<Complex> fromItself;
  };

  // Computes the corrected entries.
  Workspace(std::shared_ptr<const Operator> source, std::span<const Index> cellOfUnknown,
            Size cellCount, Team& team);

  // Starts a level: each cell moves into parentOf[cell], which may be itself.
  void regroup(std::span<const Index> parentOf);
  // Makes the block if there is none.
  Update<Entry>& update(Index row, Index column);
  // Makes whole each block between this cell and another, with all that was deferred.
  void mergeUpdates(Index cell, Team& team);

  // From now on the cells must go one at a time, and each of them whole. A dense update between
  // every two of them would take several times the memory of their factors.
  void deferUpdates() { defers_ = true; }
  [[nodiscard]] bool defersUpdates() const { return defers_; }
  void defer(std::unique_ptr<DeferredUpdate> update) { deferred_.push_back(std::move(update)); }

  std::shared_ptr<const Operator> matrix;
  Corrections<Real> corrections;
  std::vector<Cell> cells;
  // A skeleton unknown stands for those interpolated from it, and an error in its row or column
  // counts for all of them: this many times, in the root mean square.
  std::vector<float> influence;
  // The same when the level started, which is all that may be known of distant cells; 0 for an
  // unknown that was already eliminated.
  std::vector<float> influenceAtStart;

 private:
  void startLevel();

  bool defers_ = false;
  std::vector<std::unique_ptr<DeferredUpdate>> deferred_;
};

}  // namespace echolu
