// Preloaded into a run on one thread, counts and times its matrix products. At exit it prints their
// operations, their seconds, and the rate of one large zgemm.
#include <dlfcn.h>

#include <chrono>
#include <complex>
#include <cstdio>
#include <vector>

namespace {

using In = const int*;
using Gemm = void(const char*, const char*, In, In, In, const void*, const void*, In, const void*,
                  In, const void*, void*, In);

double operations = 0;
double seconds = 0;

template <class... Rest>
void count(Gemm* gemm, double operationsPerTerm, const char* opA, const char* opB, In m, In n, In k,
           Rest... rest) {
  const auto start = std::chrono::steady_clock::now();
  gemm(opA, opB, m, n, k, rest...);
  seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  operations += operationsPerTerm * *m * *n * *k;
}

}  // namespace

#define COUNTED(name, operationsPerTerm)                                                        \
  extern "C" void name(const char* opA, const char* opB, In m, In n, In k, const void* alpha,   \
                       const void* a, In lda, const void* b, In ldb, const void* beta, void* c, \
                       In ldc) {                                                                \
    static auto* const gemm = reinterpret_cast<Gemm*>(dlsym(RTLD_NEXT, #name));                 \
    count(gemm, operationsPerTerm, opA, opB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);     \
  }
COUNTED(sgemm_, 2)
COUNTED(dgemm_, 2)
COUNTED(cgemm_, 8)
COUNTED(zgemm_, 8)

__attribute__((destructor)) static void report() {
  std::printf("\n[%g, %g, ", operations, seconds);
  const int size = 2000;
  const std::complex<double> one = 1;
  const std::vector<std::complex<double>> factor(std::size_t{size} * size, one);
  std::vector<std::complex<double>> product(factor.size());
  for (int round = 0; round < 2; ++round) {
    operations = seconds = 0;
    zgemm_("N", "N", &size, &size, &size, &one, factor.data(), &size, factor.data(), &size, &one,
           product.data(), &size);
  }
  std::printf("%g]\n", operations / seconds);
  std::fflush(stdout);
}
