// Factors and solves one problem with the H-matrix LU of hmat-oss. Usage: driver FOLDER
// run.ts writes the arrays into FOLDER; the solution goes there too, and the figures to stdout.
#include <hmat/hmat.h>
#include <malloc.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <string>

#include "matrix.hpp"

extern "C" char* openblas_get_corename();

namespace {

using std::filesystem::path;

constexpr int leafSize = 300;
constexpr double admissibilityEta = 50;

template <typename Value>
std::vector<Value> readArray(const path& file) {
  std::vector<Value> values(file_size(file) / sizeof(Value));
  std::ifstream stream(file, std::ios::binary);
  stream.read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(Value));
  if (!stream) throw std::runtime_error("cannot read " + file.string());
  return values;
}

void writeArray(const path& file, const std::vector<Complex>& values) {
  std::ofstream stream(file, std::ios::binary);
  stream.write(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Complex));
  if (!stream.flush()) throw std::runtime_error("cannot write " + file.string());
}

// `order[i]` is the caller's number for node i of the cluster tree.
std::unique_ptr<Matrix> readMatrix(const path& folder, const std::vector<double>& points,
                                   const int* order, double wavenumber, double eta) {
  const auto normals = readArray<double>(folder / "normals");
  const auto weights = readArray<double>(folder / "weights");
  const int size = static_cast<int>(weights.size());
  Nodes nodes;
  std::vector<uint32_t> place(size);
  for (int i = 0; i < size; ++i) {
    const int node = order[i];
    place[node] = i;
    nodes.x.push_back(points[3 * node]);
    nodes.y.push_back(points[3 * node + 1]);
    nodes.z.push_back(points[3 * node + 2]);
    nodes.normalX.push_back(normals[3 * node]);
    nodes.normalY.push_back(normals[3 * node + 1]);
    nodes.normalZ.push_back(normals[3 * node + 2]);
    nodes.rootWeight.push_back(std::sqrt(weights[node]));
  }
  auto rows = readArray<uint32_t>(folder / "rows");
  auto columns = readArray<uint32_t>(folder / "columns");
  for (auto& row : rows) row = place.at(row);
  for (auto& column : columns) column = place.at(column);
  return std::make_unique<Matrix>(
      Matrix{wavenumber, eta, std::move(nodes), LineIndex(size, rows, columns),
             LineIndex(size, columns, rows), readArray<Complex>(folder / "values")});
}

struct Block {
  const Matrix* matrix;
  int row, column;
};

void prepareBlock(int row, int, int column, int, int*, int*, int*, int*, void* matrix,
                  hmat_block_info_t* info) {
  info->user_data = new Block{static_cast<const Matrix*>(matrix), row, column};
  info->release_user_data = [](void* block) { delete static_cast<Block*>(block); };
}

void computeBlock(void* data, int row, int rows, int column, int columns, void* out) {
  const auto& block = *static_cast<const Block*>(data);
  block.matrix->fillBlock(block.row + row, rows, block.column + column, columns,
                          static_cast<Complex*>(out));
}

// `step` returns the status of an hmat-oss call.
template <typename Step>
double secondsOf(const std::string& name, Step step) {
  const auto start = std::chrono::steady_clock::now();
  if (step() != 0) throw std::runtime_error(name + " failed");
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// getrusage would also count the process that spawned this one.
size_t peakBytes() {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return 1024 * std::stoull(line.substr(6));
  }
  throw std::runtime_error("cannot read the peak memory");
}

void run(const path& folder) {
  const auto scalars = readArray<double>(folder / "scalars");
  const double wavenumber = scalars.at(0), eta = scalars.at(1), tolerance = scalars.at(2);
  auto points = readArray<double>(folder / "points");

  hmat_interface_t hmat;
  hmat_init_default_interface(&hmat, HMAT_DOUBLE_COMPLEX);
  if (hmat.init() != 0) throw std::runtime_error("hmat-oss did not start");
  auto* tree = hmat_create_cluster_tree(
      points.data(), 3, static_cast<int>(points.size() / 3),
      hmat_create_clustering_max_dof(hmat_create_clustering_median(), leafSize));
  auto* factors = hmat.create_empty_hmatrix_admissibility(
      tree, tree, 0, hmat_create_admissibility_standard(admissibilityEta));
  hmat.set_low_rank_epsilon(factors, tolerance);

  auto matrix = readMatrix(folder, points, hmat_cluster_get_indices(tree), wavenumber, eta);
  hmat_assemble_context_t assembly;
  hmat_assemble_context_init(&assembly);
  assembly.user_context = matrix.get();
  assembly.prepare = prepareBlock;
  assembly.block_compute = computeBlock;
  assembly.compression = hmat_create_compression_aca_plus(tolerance);
  assembly.progress = nullptr;
  const double assemblySeconds =
      secondsOf("the assembly", [&] { return hmat.assemble_generic(factors, &assembly); });

  // The LU does not need the corrections, so they should not count toward its peak.
  matrix.reset();
  malloc_trim(0);

  hmat_factorization_context_t lu;
  hmat_factorization_context_init(&lu);
  lu.factorization = hmat_factorization_lu;
  lu.progress = nullptr;
  const double luSeconds =
      secondsOf("the LU", [&] { return hmat.factorize_generic(factors, &lu); });

  auto solution = readArray<Complex>(folder / "rightHandSide");
  const double solveSeconds =
      secondsOf("the solve", [&] { return hmat.solve_systems(factors, solution.data(), 1); });
  writeArray(folder / "solution", solution);

  hmat_info_t info{};
  hmat.get_info(factors, &info);
  std::printf(
      "\n{\"assemblySeconds\":%g,\"luSeconds\":%g,\"solveSeconds\":%g,\"storedBytes\":%zu,"
      "\"peakBytes\":%zu,\"blasKernel\":\"%s\",\"version\":\"%s\"}\n",
      assemblySeconds, luSeconds, solveSeconds, info.compressed_size * sizeof(Complex), peakBytes(),
      openblas_get_corename(), hmat_get_version());
}

}  // namespace

int main(int count, char** arguments) {
  try {
    if (count != 2) throw std::runtime_error("usage: driver FOLDER");
    run(arguments[1]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "hmat driver: %s\n", error.what());
    return 1;
  }
}
