#include "core/lapack.hpp"

#include <cmath>
#include <cstdlib>
#include <future>
#include <stdexcept>

#include "core/errors.hpp"

#ifdef __APPLE__
#define FORTRAN_NAME(name) __asm("_" #name "$NEWLAPACK")
#else
#define FORTRAN_NAME(name)
#endif

namespace {
using In = const int*;
using Flag = const char*;
// Fortran passes the length of each character argument at the end.
using Length = std::size_t;
}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-named-parameter)
extern "C" {
using Gemm = void(Flag, Flag, In, In, In, const void*, const void*, In, const void*, In,
                  const void*, void*, In, Length, Length);
using Gemv = void(Flag, In, In, const void*, const void*, In, const void*, In, const void*, void*,
                  In, Length);
using Getrf = void(In, In, void*, In, int*, int*);
using Getrs = void(Flag, In, In, const void*, In, In, void*, In, int*, Length);
Gemm sgemm_ FORTRAN_NAME(sgemm), dgemm_ FORTRAN_NAME(dgemm);
Gemm cgemm_ FORTRAN_NAME(cgemm), zgemm_ FORTRAN_NAME(zgemm);
Gemv sgemv_ FORTRAN_NAME(sgemv), dgemv_ FORTRAN_NAME(dgemv);
Gemv cgemv_ FORTRAN_NAME(cgemv), zgemv_ FORTRAN_NAME(zgemv);
Getrf dgetrf_ FORTRAN_NAME(dgetrf), zgetrf_ FORTRAN_NAME(zgetrf);
Getrs dgetrs_ FORTRAN_NAME(dgetrs), zgetrs_ FORTRAN_NAME(zgetrs);
void dtrsm_(Flag, Flag, Flag, Flag, In, In, const double*, const double*, In, double*, In, Length,
            Length, Length, Length) FORTRAN_NAME(dtrsm);
void zgetri_(In, void*, In, In, void*, In, int*) FORTRAN_NAME(zgetri);
void zgesvd_(Flag, Flag, In, In, void*, In, double*, void*, In, void*, In, void*, In, double*, int*,
             Length, Length) FORTRAN_NAME(zgesvd);
void dsyrk_(Flag, Flag, In, In, const double*, const double*, In, const double*, double*, In,
            Length, Length) FORTRAN_NAME(dsyrk);
void dpstrf_(Flag, In, double*, In, int*, int*, const double*, double*, int*, Length)
    FORTRAN_NAME(dpstrf);
void dgeqrf_(In, In, double*, In, double*, double*, In, int*) FORTRAN_NAME(dgeqrf);
void dgeqp3_(In, In, double*, In, int*, double*, double*, In, int*) FORTRAN_NAME(dgeqp3);
#ifndef __APPLE__
void openblas_set_num_threads(int);
int openblas_get_parallel();
char* openblas_get_corename();
#endif
#if defined(__linux__) && defined(__x86_64__)
// Absent from a build for one processor, and from one that hides them.
__attribute__((weak)) void gotoblas_dynamic_quit();
__attribute__((weak)) void gotoblas_dynamic_init();
#endif
}
// NOLINTEND(readability-identifier-naming, readability-named-parameter)

namespace echolu::lapack {
namespace {

using ComplexFloat = std::complex<float>;
constexpr Size workPerColumn = 64;

// A Fortran integer argument, alive until the end of the call.
class Int {
 public:
  explicit Int(Size value) : value_(static_cast<int>(value)) {}
  operator In() const { return &value_; }  // NOLINT(google-explicit-constructor)

 private:
  int value_;
};

template <class T, class Routine>
Routine* choose(Routine* s, Routine* d, Routine* c, Routine* z) {
  if constexpr (std::is_same_v<T, float>) return s;
  if constexpr (std::is_same_v<T, double>) return d;
  return std::is_same_v<T, ComplexFloat> ? c : z;
}

std::vector<Index> fromFortran(const std::vector<int>& indices) {
  std::vector<Index> order(indices.size());
  std::transform(indices.begin(), indices.end(), order.begin(),
                 [](int index) { return static_cast<Index>(index - 1); });
  return order;
}

bool productIsRight(double value) {
  constexpr Size size = 128;
  Matrix<Complex> factor(size, size);
  Matrix<Complex> product(size, size);
  std::fill_n(factor.data, size * size, value);
  for (int round = 0; round < 8; ++round) {
    multiply<Complex>(1, factor, Op::plain, factor, Op::plain, 0, product);
    const Complex expected = value * value * size;
    if (std::count(product.data, product.data + size * size, expected) != size * size) return false;
  }
  return true;
}

}  // namespace

template <class T>
void multiply(double alpha, View<T> a, Op opA, View<T> b, Op opB, double beta, View<T> c) {
  if (c.empty()) return;
  const Size inner = opA == Op::plain ? a.columns : a.rows;
  const T alphaValue = static_cast<decltype(std::real(T{}))>(alpha);
  const T betaValue = static_cast<decltype(std::real(T{}))>(beta);
  const char flagA = static_cast<char>(opA);
  if (c.columns == 1 && inner > 0 && opB == Op::plain) {
    choose<T>(sgemv_, dgemv_, cgemv_, zgemv_)(&flagA, Int(a.rows), Int(a.columns), &alphaValue,
                                              a.data, Int(a.stride), b.data, Int(1), &betaValue,
                                              c.data, Int(1), 1);
    return;
  }
  if (c.rows == 1 && inner > 0 && opA == Op::plain && opB != Op::adjoint) {
    // One right-hand side: gemm would spend longer packing b than using it.
    choose<T>(sgemv_, dgemv_, cgemv_, zgemv_)(
        opB == Op::plain ? "T" : "N", Int(b.rows), Int(b.columns), &alphaValue, b.data,
        Int(b.stride), a.data, Int(a.stride), &betaValue, c.data, Int(c.stride), 1);
    return;
  }
  if (inner == 0 && beta == 1) return;
  const char flagB = static_cast<char>(opB);
  choose<T>(sgemm_, dgemm_, cgemm_, zgemm_)(&flagA, &flagB, Int(c.rows), Int(c.columns), Int(inner),
                                            &alphaValue, a.data, Int(a.stride), b.data,
                                            Int(b.stride), &betaValue, c.data, Int(c.stride), 1, 1);
}

void solveUpper(View<double> a, View<double> b) {
  if (b.empty()) return;
  const double one = 1;
  dtrsm_("L", "U", "N", "N", Int(b.rows), Int(b.columns), &one, a.data, Int(a.stride), b.data,
         Int(b.stride), 1, 1, 1, 1);
}

template <class T>
std::vector<int> factorLu(View<T> a) {
  std::vector<int> pivots(a.rows);
  int status = 0;
  (std::is_same_v<T, Complex> ? zgetrf_ : dgetrf_)(Int(a.rows), Int(a.rows), a.data, Int(a.stride),
                                                   pivots.data(), &status);
  for (Size index = 0; index < a.rows && status == 0; ++index) {
    if (!std::isfinite(std::abs(a(index, index)))) status = 1;
  }
  if (status != 0) throw std::runtime_error("A pivot block is singular or not finite");
  return pivots;
}

template <class T>
void solveLu(View<T> lu, const std::vector<int>& pivots, View<T> b) {
  int status = 0;
  (std::is_same_v<T, Complex> ? zgetrs_ : dgetrs_)("N", Int(lu.rows), Int(b.columns), lu.data,
                                                   Int(lu.stride), pivots.data(), b.data,
                                                   Int(b.stride), &status, 1);
  require(status == 0, "getrs refused its arguments");
}

Complex logDeterminant(View<Complex> lu, const std::vector<int>& pivots) {
  Complex sum = 0;
  for (Size index = 0; index < lu.rows; ++index) {
    const Complex diagonal = lu(index, index);
    sum += std::log(static_cast<Size>(pivots[index]) == index + 1 ? diagonal : -diagonal);
  }
  return sum;
}

Complex invert(View<Complex> a) {
  const std::vector<int> pivots = factorLu(a);
  const Complex logarithm = logDeterminant(a, pivots);
  const Matrix<Complex> work(a.rows, workPerColumn);
  int status = 0;
  zgetri_(Int(a.rows), a.data, Int(a.stride), pivots.data(), work.data, Int(a.rows * workPerColumn),
          &status);
  require(status == 0, "zgetri refused its arguments");
  return logarithm;
}

std::vector<Complex> leastSingularVector(View<Complex> a) {
  const Size size = a.columns;
  std::vector<double> values(size);
  std::vector<double> realWork(5 * size);
  std::vector<Complex> work(a.rows + (size + 2 * workPerColumn) * size);
  const Matrix<Complex> adjoint(size, size);
  int status = 0;
  zgesvd_("N", "A", Int(a.rows), Int(size), a.data, Int(a.stride), values.data(), nullptr, Int(1),
          adjoint.data, Int(size), work.data(), Int(work.size()), realWork.data(), &status, 1, 1);
  require(status == 0, "zgesvd failed");
  std::vector<Complex> vector(size);
  for (Size entry = 0; entry < size; ++entry) vector[entry] = std::conj(adjoint(size - 1, entry));
  return vector;
}

void gram(View<double> a, View<double> c) {
  const double one = 1;
  const double zero = 0;
  dsyrk_("U", "T", Int(a.columns), Int(a.rows), &one, a.data, Int(a.stride), &zero, c.data,
         Int(c.stride), 1, 1);
}

Pivoting pivotedCholesky(View<double> gramMatrix, double threshold) {
  std::vector<int> order(gramMatrix.rows);
  std::vector<double> work(2 * gramMatrix.rows);
  const double squared = threshold * threshold;
  int rank = 0;
  int status = 0;
  dpstrf_("U", Int(gramMatrix.rows), gramMatrix.data, Int(gramMatrix.stride), order.data(), &rank,
          &squared, work.data(), &status, 1);
  require(status >= 0, "dpstrf refused its arguments");
  // dpstrf takes its first pivot without looking at the threshold.
  if (rank == 1 && gramMatrix(0, 0) <= threshold) rank = 0;
  return {fromFortran(order), static_cast<Size>(rank)};
}

Pivoting pivotedQr(View<double> tall, double threshold) {
  const Size size = tall.columns;
  std::vector<int> order(size, 0);
  std::vector<double> reflectors(size);
  std::vector<double> work((size + 1) * workPerColumn);
  int status = 0;
  // Pivoting runs at the speed of memory, so first shrink the matrix to a square without it.
  dgeqrf_(Int(tall.rows), Int(size), tall.data, Int(tall.stride), reflectors.data(), work.data(),
          Int(work.size()), &status);
  require(status == 0, "dgeqrf refused its arguments");
  for (Size column = 0; column < size; ++column) {
    std::fill(tall.column(column) + column + 1, tall.column(column) + size, 0);
  }
  dgeqp3_(Int(size), Int(size), tall.data, Int(tall.stride), order.data(), reflectors.data(),
          work.data(), Int(work.size()), &status);
  require(status == 0, "dgeqp3 refused its arguments");
  Size rank = 0;
  while (rank < size && std::abs(tall(rank, rank)) > threshold) ++rank;
  return {fromFortran(order), rank};
}

namespace {

// On a processor that it does not know, an older OpenBLAS falls back to its kernels for the
// Pentium 4. This makes it choose again, by what the processor can do.
void leaveFallbackKernels() {
#if defined(__linux__) && defined(__x86_64__)
  if (gotoblas_dynamic_quit == nullptr || gotoblas_dynamic_init == nullptr) return;
  if (std::string(openblas_get_corename()) != "Prescott" || !__builtin_cpu_supports("avx2")) return;
  // NOLINTBEGIN(concurrency-mt-unsafe): this runs once, before the pool has work.
  constexpr const char* variable = "OPENBLAS_CORETYPE";
  const char* given = std::getenv(variable);
  const std::string earlier = given == nullptr ? "" : given;
  setenv(variable, __builtin_cpu_supports("avx512vl") ? "SkylakeX" : "Haswell", 1);
  gotoblas_dynamic_quit();
  gotoblas_dynamic_init();
  earlier.empty() ? unsetenv(variable) : setenv(variable, earlier.c_str(), 1);
  // NOLINTEND(concurrency-mt-unsafe)
#endif
}

}  // namespace

void initialise() {
  leaveFallbackKernels();
  bool threadSafe = true;
#ifndef __APPLE__
  openblas_set_num_threads(1);
  threadSafe = openblas_get_parallel() != 0;
#endif
  auto other = std::async(std::launch::async, productIsRight, 2);
  if (!productIsRight(3) || !other.get() || !threadSafe) {
    throw std::runtime_error(
        "This BLAS library is not safe to call from two threads: install the pthread build of "
        "OpenBLAS (Debian: libopenblas0-pthread, Fedora: openblas-threads)");
  }
}

std::string kernelName() {
#ifdef __APPLE__
  return "Accelerate";
#else
  return std::string("OpenBLAS ") + openblas_get_corename();
#endif
}

template void multiply(double, View<float>, Op, View<float>, Op, double, View<float>);
template void multiply(double, View<double>, Op, View<double>, Op, double, View<double>);
template void multiply(double, View<ComplexFloat>, Op, View<ComplexFloat>, Op, double,
                       View<ComplexFloat>);
template void multiply(double, View<Complex>, Op, View<Complex>, Op, double, View<Complex>);
template std::vector<int> factorLu(View<double>);
template std::vector<int> factorLu(View<Complex>);
template void solveLu(View<double>, const std::vector<int>&, View<double>);
template void solveLu(View<Complex>, const std::vector<int>&, View<Complex>);

}  // namespace echolu::lapack
