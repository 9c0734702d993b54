// The vector type. A file that includes this is compiled once for each target, into that target's namespace, so that
// the linker cannot merge its inline functions with those of another target.
#pragma once

#include <cstdint>
#include <cstring>

// The full header takes longer to parse than most kernels take to compile.
#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__x86_64__)
#include <emmintrin.h>
#endif

#define SHARPWAVE_INLINE inline __attribute__((always_inline))
// Short loops over fields and stencils are unrolled so that their arrays become registers.
#define SHARPWAVE_UNROLL _Pragma("GCC unroll 16")

namespace sharpwave::SHARPWAVE_TARGET {

#if defined(__AVX512F__)
constexpr int kLanes = 8;
// The unmasked forms compile to the same code, but draw a false warning from GCC 12.
#define SHARPWAVE_X86(operation, ...) _mm512_maskz_##operation##_pd(0xff, __VA_ARGS__)
#elif defined(__AVX2__)
constexpr int kLanes = 4;
#define SHARPWAVE_X86(operation, ...) _mm256_##operation##_pd(__VA_ARGS__)
#else
constexpr int kLanes = 2;
#if defined(__x86_64__)
#define SHARPWAVE_X86(operation, ...) _mm_##operation##_pd(__VA_ARGS__)
#endif
#endif

using Vec = double __attribute__((vector_size(8 * kLanes)));
using Mask = decltype(Vec{} < Vec{});

constexpr double kInfinity = __builtin_inf();

SHARPWAVE_INLINE Vec splat(double value) { return value - Vec{}; }

SHARPWAVE_INLINE Vec load(const double* from) {
  Vec value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

SHARPWAVE_INLINE void store(double* to, Vec value) { std::memcpy(to, &value, sizeof value); }

// Loads at most `count` values and repeats the last, which leaves extrema unchanged.
SHARPWAVE_INLINE Vec loadUpTo(const double* from, int count) {
  if (count >= kLanes) return load(from);
  Vec value{};
  for (int lane = 0; lane < kLanes; lane++) value[lane] = from[lane < count ? lane : count - 1];
  return value;
}

SHARPWAVE_INLINE void storeUpTo(double* to, Vec value, int count) {
  if (count >= kLanes) return store(to, value);
#if defined(__AVX512F__)
  // Taking lanes one by one would send every vector of the caller's loop through the stack.
  if (count > 0) _mm512_mask_storeu_pd(to, static_cast<__mmask8>((1u << count) - 1), value);
#else
  for (int lane = 0; lane < count; lane++) to[lane] = value[lane];
#endif
}

// min and max return their second argument when the two are equal or unordered, on every target.
#if defined(SHARPWAVE_X86)
SHARPWAVE_INLINE Vec min(Vec a, Vec b) { return SHARPWAVE_X86(min, a, b); }
SHARPWAVE_INLINE Vec max(Vec a, Vec b) { return SHARPWAVE_X86(max, a, b); }
SHARPWAVE_INLINE Vec sqrt(Vec a) { return SHARPWAVE_X86(sqrt, a); }
#else
SHARPWAVE_INLINE Vec min(Vec a, Vec b) { return a < b ? a : b; }
SHARPWAVE_INLINE Vec max(Vec a, Vec b) { return a > b ? a : b; }
SHARPWAVE_INLINE Vec sqrt(Vec a) { return Vec{__builtin_sqrt(a[0]), __builtin_sqrt(a[1])}; }
#endif

SHARPWAVE_INLINE Vec abs(Vec a) { return (Vec)((Mask)a & INT64_MAX); }

// Bit n is set where a > b in lane n. A NaN is not greater.
SHARPWAVE_INLINE unsigned lanesGreater(Vec a, Vec b) {
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
#elif defined(SHARPWAVE_X86)
  return SHARPWAVE_X86(movemask, (Vec)(a > b));
#else
  return (a[0] > b[0] ? 1u : 0u) | (a[1] > b[1] ? 2u : 0u);
#endif
}

constexpr unsigned kAllLanes = (1u << kLanes) - 1;

SHARPWAVE_INLINE double smallestLane(Vec a) {
  double smallest = a[0];
  for (int lane = 1; lane < kLanes; lane++) smallest = a[lane] < smallest ? a[lane] : smallest;
  return smallest;
}

SHARPWAVE_INLINE double largestLane(Vec a) { return -smallestLane(-a); }

// 2 to the minus exponent of a positive normal number: a scale factor that costs no division and adds no rounding.
SHARPWAVE_INLINE Vec inversePowerOfTwo(Vec a) {
  constexpr int64_t kExponentBits = int64_t{0x7ff} << 52;
  return (Vec)((int64_t{0x7fe} << 52) - ((Mask)a & kExponentBits));
}

// A sum of up to three terms whose rounding depends neither on their order nor on their common sign, so that no axis
// is special.
template <int Count>
SHARPWAVE_INLINE Vec symmetricSum(const Vec* terms) {
  if constexpr (Count == 1) {
    return terms[0];
  } else if constexpr (Count == 2) {
    return terms[0] + terms[1];
  } else {
    const Vec low = min(terms[0], terms[1]), high = max(terms[1], terms[0]);
    const Vec upper = max(terms[2], low);
    return (min(low, terms[2]) + max(upper, high)) + min(high, upper);
  }
}

}  // namespace sharpwave::SHARPWAVE_TARGET
