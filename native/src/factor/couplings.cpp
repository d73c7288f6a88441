#include "factor/couplings.hpp"

#include <cmath>
#include <stdexcept>

#include "core/low_rank.hpp"
#include "simd/dispatch.hpp"

namespace echolu {
namespace {

// A narrower block is not worth the attempt.
constexpr Size smallestCompressed = 24;

bool isCompressible(Size rows, Size columns) {
  return std::min(rows, columns) >= smallestCompressed;
}

// The columns that are left, in order, after the weakest have used up the allowance.
template <class Real>
std::vector<Index> significantColumns(const Couplings<Real>& couplings, double allowance,
                                      Team& team) {
  std::vector<std::pair<float, Index>> strengths(couplings.real.columns);
  const std::vector<Real> weights(couplings.rowWeights.begin(), couplings.rowWeights.end());
  const auto sumSquares = simd::kernelsIn<Real>().sumSquares;
  team.parallelRanges(strengths.size(), 256, [&](Size first, Size count) {
    for (Size column = first; column < first + count; ++column) {
      const Real sum =
          sumSquares(couplings.real.column(column), weights.data(), weights.size()) +
          sumSquares(couplings.imaginary.column(column), weights.data(), weights.size());
      if (!std::isfinite(sum)) throw std::runtime_error("A matrix entry is not finite");
      const double weight = couplings.columnWeights[column];
      strengths[column] = {static_cast<float>(weight * weight * sum / allowance),
                           static_cast<Index>(column)};
    }
  });
  std::vector<std::pair<float, Index>> weak;
  std::ranges::copy_if(strengths, std::back_inserter(weak),
                       [](const auto& each) { return each.first <= 1; });
  std::sort(weak.begin(), weak.end());
  double spent = 0;
  for (const auto& [strength, column] : weak) {
    spent += strength;
    if (spent > 1) break;
    strengths[column].first = -1;
  }
  std::vector<Index> kept;
  for (const auto& [strength, column] : strengths) {
    if (strength >= 0) kept.push_back(column);
  }
  return kept;
}

template <class Real>
void fill(Share<Real>& share, const Couplings<Real>& couplings, Size offset, double tolerance,
          Team& team) {
  const Size rows = couplings.real.rows;
  // The weighted block is in units of the tolerance, where a float neither underflows nor
  // overflows.
  const auto gather = [&](bool isWeighted) {
    Matrix<std::complex<Real>> block(rows, share.places.size());
    const auto gatherColumn = [&](Size index) {
      const Size column = offset + share.places[index];
      const Real* real = couplings.real.column(column);
      const Real* imaginary = couplings.imaginary.column(column);
      const float* weights = couplings.rowWeights.data();
      const auto columnWeight = static_cast<Real>(couplings.columnWeights[column] / tolerance);
      Real* to = asReal(block.view()).column(index);
#pragma omp simd
      for (Size row = 0; row < rows; ++row) {
        const Real weight = isWeighted ? Real{weights[row]} * columnWeight : 1;
        to[2 * row] = weight * real[row];
        to[2 * row + 1] = weight * imaginary[row];
      }
    };
    team.parallelRanges(block.columns, 64, [&](Size first, Size count) {
      for (Size index = first; index < first + count; ++index) gatherColumn(index);
    });
    return block;
  };
  auto factors =
      isCompressible(rows, share.places.size()) ? compress(gather(true), team) : std::nullopt;
  if (!factors) {
    share.basis = gather(false);
    return;
  }
  share.basis = std::move(factors->basis);
  share.coefficients = std::move(factors->coefficients);
  for (Size term = 0; term < share.basis.columns; ++term) {
    for (Size row = 0; row < rows; ++row) share.basis(row, term) /= couplings.rowWeights[row];
  }
  for (Size index = 0; index < share.places.size(); ++index) {
    const Real unweight =
        static_cast<Real>(tolerance) / couplings.columnWeights[offset + share.places[index]];
    for (Size term = 0; term < share.basis.columns; ++term) {
      share.coefficients(term, index) *= unweight;
    }
  }
}

}  // namespace

template <class Real>
std::vector<Share<Real>> thin(const Couplings<Real>& couplings, double threshold, Team& team) {
  const Size rows = couplings.real.rows;
  const double allowance = threshold * threshold * static_cast<double>(rows);
  const double droppedShare = rows >= smallestCompressed ? 0.5 : 1;
  const std::vector<Index> kept = significantColumns(couplings, droppedShare * allowance, team);

  std::vector<Share<Real>> shares;
  std::vector<Size> offsets;
  auto next = kept.begin();
  Size offset = 0;
  for (const auto& [cell, size] : couplings.cells) {
    Share<Real> share;
    share.cell = cell;
    for (; next != kept.end() && *next < offset + size; ++next) {
      share.places.push_back(static_cast<Index>(*next - offset));
    }
    if (!share.places.empty()) {
      shares.push_back(std::move(share));
      offsets.push_back(offset);
    }
    offset += size;
  }
  const auto candidates = std::ranges::count_if(
      shares, [&](const Share<Real>& share) { return isCompressible(rows, share.places.size()); });
  // Whole batches of rank overshoot, so each block may be offered more than its part.
  const double tolerance = std::sqrt(allowance / static_cast<double>(candidates + 1));
  team.parallelFor(shares.size(), [&](Size index) {
    fill(shares[index], couplings, offsets[index], tolerance, team);
  });
  return shares;
}

template std::vector<Share<float>> thin(const Couplings<float>&, double, Team&);
template std::vector<Share<double>> thin(const Couplings<double>&, double, Team&);

}  // namespace echolu
