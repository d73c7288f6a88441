#pragma once

#include <string>
#include <type_traits>
#include <vector>

#include "core/matrix.hpp"

// The only place that knows BLAS and LAPACK. T is float, double or a complex of either.
namespace echolu::lapack {

enum class Op : char { plain = 'N', transposed = 'T', adjoint = 'C' };

// c = alpha op(a) op(b) + beta c
template <class T>
void multiply(double alpha, View<T> a, Op opA, View<T> b, Op opB, double beta, View<T> c);

// b = a⁻¹ b for an upper triangular a.
void solveUpper(View<double> a, View<double> b);

// a = P L U in place. Returns the row exchanged with each row in turn, counted from 1.
template <class T>
std::vector<int> factorLu(View<T> a);

// b = a⁻¹ b, from the result of factorLu.
template <class T>
void solveLu(View<T> lu, const std::vector<int>& pivots, View<T> b);

// ln det from the result of factorLu, with the imaginary part up to a multiple of 2π.
Complex logDeterminant(View<Complex> lu, const std::vector<int>& pivots);

// Inverts in place, and returns ln det of the matrix as it was.
Complex invert(View<Complex> a);

// The unit vector that `a` shortens most. Overwrites `a`.
std::vector<Complex> leastSingularVector(View<Complex> a);

// The upper triangle of c = aᵀ a.
void gram(View<double> a, View<double> c);

struct Pivoting {
  std::vector<Index> order;
  Size rank = 0;
};

// Both leave R, with Rᵀ R = Pᵀ (Gram matrix) P, in the first `rank` rows of their argument, and
// stop at a diagonal entry of R under `threshold`.
Pivoting pivotedCholesky(View<double> gramMatrix, double threshold);
Pivoting pivotedQr(View<double> tall, double threshold);

// Limits the library to the calling thread and checks that two threads may call it at once.
void initialise();
std::string kernelName();

}  // namespace echolu::lapack
