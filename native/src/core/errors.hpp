#pragma once

#include <stdexcept>

namespace echolu {

// The user's input is at fault, as opposed to the program or the machine.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("The job was cancelled") {}
};

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace echolu
