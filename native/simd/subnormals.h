#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace sharpwave {

// While this lives, its thread takes numbers under 2.2e-308 for zero. Where a front spreads into zeros, as the
// sideways momentum ahead of a shock does, its tail falls through every power of ten, and arithmetic on the last of
// them is many times slower.
class FlushedSubnormals {
 public:
  FlushedSubnormals() : saved_(mode()) { setMode(saved_ | kFlush); }
  FlushedSubnormals(const FlushedSubnormals&) = delete;
  FlushedSubnormals& operator=(const FlushedSubnormals&) = delete;
  ~FlushedSubnormals() { setMode(saved_); }

 private:
#if defined(__x86_64__)
  // One bit for results and one for operands.
  static constexpr uint64_t kFlush = 0x8040;
  static uint64_t mode() { return _mm_getcsr(); }
  static void setMode(uint64_t bits) { _mm_setcsr(static_cast<unsigned>(bits)); }
#elif defined(__aarch64__)
  static constexpr uint64_t kFlush = uint64_t{1} << 24;
  static uint64_t mode() {
    uint64_t bits = 0;
    __asm__ __volatile__("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void setMode(uint64_t bits) { __asm__ __volatile__("msr fpcr, %0" : : "r"(bits) : "memory"); }
#else
  static constexpr uint64_t kFlush = 0;
  static uint64_t mode() { return 0; }
  static void setMode(uint64_t) {}
#endif

  const uint64_t saved_;
};

}  // namespace sharpwave
