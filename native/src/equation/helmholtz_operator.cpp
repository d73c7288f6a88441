#include "equation/helmholtz_operator.hpp"

#include <map>
#include <mutex>
#include <numbers>
#include <numeric>

#include "equation/far_product.hpp"
#include "equation/near_product.hpp"
#include "equation/patch_quadrature.hpp"
#include "equation/potential.hpp"
#include "simd/dispatch.hpp"
#include "surface/point_index.hpp"

namespace echolu {
namespace {

// entries += the plain entries of one term of a kernel, between a tile and the others.
template <class Real>
void addPairEntries(const simd::Tile& tile, std::span<const simd::Node> others,
                    simd::Scalar wavenumber, simd::TileEntries<Real>* entries,
                    simd::PairEntries<Real> pairEntries) {
  constexpr Size batch = 16;
  std::array<simd::TileEntries<Real>, batch> terms;  // NOLINT(*-member-init): filled below
  const Size lanes = simd::padded(tile.count);
  for (Size first = 0; first < others.size(); first += batch) {
    const Size count = std::min(batch, others.size() - first);
    pairEntries(tile, &others[first], count, wavenumber, terms.data());
    for (const simd::TileEntries<Real>& term : std::span(terms).first(count)) {
      for (Size part = 0; part < 2; ++part) {
        for (Size lane = 0; lane < lanes; ++lane) {
          entries->incoming[part][lane] += term.incoming[part][lane];
          entries->outgoing[part][lane] += term.outgoing[part][lane];
        }
      }
      ++entries;
    }
  }
}

// A sum of terms, each of which is one kernel over a run of the others.
class KernelBlocks final : public Blocks {
 public:
  explicit KernelBlocks(bool isRough) : isRough_(isRough) {}

  // The term's nodes are the others from `first` on.
  void add(std::span<const simd::Node> own, simd::Scalar wavenumber, Size first,
           std::vector<simd::Node> others) {
    size_ = std::max(size_, first + others.size());
    Term& term = terms_.emplace_back(Term{wavenumber, first, std::move(others), {}});
    for (Size start = 0; start < own.size(); start += simd::tileWidth) {
      term.tiles.push_back(
          simd::tileOf(own.subspan(start, std::min(simd::tileWidth, own.size() - start))));
    }
  }

  [[nodiscard]] Size size() const override { return size_; }

  void fill(Size tile, Size first, Size count, simd::TileEntries<float>* entries) const override {
    fillIn(tile, first, count, entries);
  }
  void fill(Size tile, Size first, Size count, simd::TileEntries<double>* entries) const override {
    fillIn(tile, first, count, entries);
  }

 private:
  template <class Real>
  void fillIn(Size tile, Size first, Size count, simd::TileEntries<Real>* entries) const {
    const simd::KernelsIn<Real>& kernels = simd::kernelsIn<Real>();
    const auto pairEntries = isRough_ ? kernels.roughPairEntries : kernels.pairEntries;
    // The others before this one have had a term written to them.
    Size written = first;
    for (const Term& term : terms_) {
      const Size start = std::max(first, term.first);
      const Size end = std::min(first + count, term.first + term.others.size());
      if (start >= end) continue;
      const simd::Node* others = &term.others[start - term.first];
      if (start >= written) {
        pairEntries(term.tiles[tile], others, end - start, term.wavenumber,
                    entries + (start - first));
        written = end;
      } else {
        addPairEntries(term.tiles[tile], {others, end - start}, term.wavenumber,
                       entries + (start - first), pairEntries);
      }
    }
  }

  struct Term {
    simd::Scalar wavenumber;
    Size first;
    std::vector<simd::Node> others;
    std::vector<simd::Tile> tiles;
  };

  bool isRough_;
  std::vector<Term> terms_;
  Size size_ = 0;
};

// The points carry the area of the sphere's equator and the surface's typical coefficients, so that
// their rows are about as long as the rows that they stand for.
std::vector<simd::Node> proxiesOn(const ProxySphere& sphere, const std::array<double, 4>& typical) {
  std::vector<simd::Node> nodes;
  for (const Point& normal : sphere.directions) {
    const double root =
        sphere.radius * std::sqrt(std::numbers::pi / static_cast<double>(sphere.directions.size()));
    const auto sized = [&](Size part) { return simd::Scalar{typical[part] * root, 0}; };
    simd::Node& node =
        nodes.emplace_back(simd::Node{{}, {}, sized(0), sized(1), sized(2), sized(3), 0});
    normal.storeTo(node.normal);
    (sphere.centre + normal * sphere.radius).storeTo(node.position);
  }
  return nodes;
}

// The fast multipole method for a bounded kernel, and the accurate entries near each patch.
template <class Real>
class FastProduct final : public Product {
 public:
  FastProduct(std::shared_ptr<const Equation> source, double mostBytes, const Product* earlier,
              Team& team)
      : equation_(std::move(source)), near_(*equation_, mostBytes, nearOf(earlier), team) {}

  [[nodiscard]] Size size() const override { return equation_->size(); }
  void solveOwnBlocks(View<Complex> vectors, Team& team) const override {
    near_.solveOwnBlocks(vectors, team);
  }

  [[nodiscard]] Matrix<Complex> times(View<Complex> vectors, Compression compression,
                                      Team& team) override {
    const auto from = Matrix<std::complex<Real>>::copyOf(vectors);
    const auto to = Matrix<std::complex<Real>>::zeros(from.rows, from.columns);
    for (const FarProduct<Real>& domain : farProducts(compression, team))
      domain.add(from, to, team);
    near_.add(from, to, team);
    auto products = Matrix<Complex>::copyOf(to.view());
    equation_->local.addProduct(vectors, products);
    return products;
  }

  [[nodiscard]] Matrix<Complex> timesInRows(std::span<const Index> rows, View<Complex> vectors,
                                            Team& team) override {
    const Matrix<Complex> bounded = boundedPotential<Real>(
        *equation_, Targets::onSurface(*equation_, rows), transposed(vectors), 0, team);
    const auto near = Matrix<std::complex<Real>>::zeros(vectors.rows, vectors.columns);
    near_.add(Matrix<std::complex<Real>>::copyOf(vectors), near, team);
    auto products = Matrix<Complex>::copyOf(near.view());
    equation_->local.addProduct(vectors, products);
    for (Size place = 0; place < rows.size(); ++place) {
      for (Size vector = 0; vector < vectors.rows; ++vector)
        products(vector, rows[place]) += bounded(place, vector);
    }
    return products;
  }

 private:
  static const NearProduct<Real>* nearOf(const Product* product) {
    const auto* alike = dynamic_cast<const FastProduct*>(product);
    return alike == nullptr ? nullptr : &alike->near_;
  }

  // One for each domain, made when they are first needed.
  const std::vector<FarProduct<Real>>& farProducts(Compression compression, Team& team) {
    const std::scoped_lock lock(making_);
    std::vector<FarProduct<Real>>& kept = far_[compression];
    if (!kept.empty()) return kept;
    std::vector<FarProduct<Real>> made;
    for (const Domain& domain : equation_->domains) {
      if (domain.members.empty()) continue;
      made.emplace_back(*equation_->surface, domain, compression, team);
    }
    return kept = std::move(made);
  }

  std::shared_ptr<const Equation> equation_;
  NearProduct<Real> near_;
  std::mutex making_;
  std::map<Compression, std::vector<FarProduct<Real>>> far_;
};

}  // namespace

CorrectedEntries nearField(const Equation& equation) {
  CorrectedEntries entries{equation.size(), {}, {}};
  for (const Patch& patch : equation.surface->patches) {
    entries.groupStarts.push_back(static_cast<Index>(patch.firstNode));
  }
  entries.groupStarts.push_back(static_cast<Index>(equation.size()));
  entries.block = [&equation, targets = Targets::everyRow(equation)](Size number) {
    const Size first = equation.surface->patches[number].firstNode;
    std::vector<Index> rows = equation.rowsNear(number);
    equation.local.visitPatch(number, [&](Size row, Size column, double) {
      if (column == first) rows.push_back(static_cast<Index>(row));
    });
    if (!equation.local.empty()) {
      std::ranges::sort(rows);
      rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    }
    auto values =
        PatchQuadrature<double>(equation, number, targets).integrate(rows, Entries::whole);
    equation.local.visitPatch(number, [&](Size row, Size column, double value) {
      values(std::ranges::lower_bound(rows, row) - rows.begin(), column - first) += value;
    });
    return CorrectedBlock{std::move(rows), std::move(values)};
  };
  return entries;
}

HelmholtzOperator::HelmholtzOperator(std::shared_ptr<const Equation> equation, bool isRough)
    : equation_(std::move(equation)), isRough_(isRough) {
  for (const Domain& domain : equation_->domains) {
    std::array<double, 4>& typical = typical_.emplace_back();
    double area = 0;
    // A node's coefficients already carry the root of its weight.
    for (const Index member : domain.members) {
      const simd::Node& node = domain.nodes[member];
      const std::array parts{node.a, node.b, node.c, node.d};
      for (Size part = 0; part < parts.size(); ++part)
        typical[part] += std::norm(simd::toComplex(parts[part]));
      area += equation_->surface->weights[member];
    }
    for (double& size : typical) size = area > 0 ? std::sqrt(size / area) : 0;
  }
}

// Each domain that the box touches has its own proxy points. They need no images, since whatever
// lies outside the sphere has its images outside it too.
std::unique_ptr<Blocks> HelmholtzOperator::blocks(std::span<const Index> others, Size own,
                                                  const ProxySphere& sphere) const {
  auto blocks = std::make_unique<KernelBlocks>(isRough_);
  for (Size number = 0; number < typical_.size(); ++number) {
    const Domain& domain = equation_->domains[number];
    const auto isMember = [&](Index unknown) {
      return std::ranges::binary_search(domain.members, unknown);
    };
    const bool isOnlyChoice = number + 1 == typical_.size() && blocks->size() == 0;
    if (!isOnlyChoice && std::ranges::none_of(others.first(own), isMember)) continue;
    std::vector<simd::Node> nodes;
    nodes.reserve(others.size());
    for (const Index unknown : others) nodes.push_back(domain.nodes[unknown]);
    const std::vector<simd::Node> box(nodes.begin(),
                                      nodes.begin() + static_cast<std::ptrdiff_t>(own));
    for (const Image& image : std::span(domain.images).subspan(1))
      blocks->add(image.of(box), domain.wavenumber, 0, nodes);
    blocks->add(box, domain.wavenumber, 0, std::move(nodes));
    blocks->add(box, domain.wavenumber, blocks->size(), proxiesOn(sphere, typical_[number]));
  }
  return blocks;
}

Matrix<Complex> HelmholtzOperator::rowsTimes(std::span<const Index> rows, View<Complex> vectors,
                                             double tolerance, Team& team) const {
  Matrix<Complex> values =
      evaluatePotential(*equation_, Targets::onSurface(*equation_, rows), vectors, tolerance, team);
  if (equation_->local.empty()) return values;
  const auto local = Matrix<Complex>::zeros(vectors.columns, vectors.rows);
  equation_->local.addProduct(transposed(vectors), local);
  for (Size vector = 0; vector < values.columns; ++vector) {
    for (Size place = 0; place < rows.size(); ++place)
      values(place, vector) += local(vector, rows[place]);
  }
  return values;
}

double HelmholtzOperator::productBytes(bool isSingle) const {
  return isSingle ? NearProduct<float>::bytesFor(*equation_)
                  : NearProduct<double>::bytesFor(*equation_);
}

std::shared_ptr<Product> HelmholtzOperator::product(bool isSingle, double mostBytes,
                                                    const Product* earlier, Team& team) const {
  if (isSingle) return std::make_shared<FastProduct<float>>(equation_, mostBytes, earlier, team);
  return std::make_shared<FastProduct<double>>(equation_, mostBytes, earlier, team);
}

}  // namespace echolu
