#pragma once

#include <cstdint>

namespace echolu {

// SplitMix64: random bits that are the same on every run and every thread.
inline std::uint64_t scramble(std::uint64_t word) {
  word = (word + 1) * 0x9e3779b97f4a7c15U;
  word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31U);
}

}  // namespace echolu
