#include "simd/dispatch.h"

namespace sharpwave {

namespace baseline {
extern const KernelTable kKernels;
}
namespace avx2 {
extern const KernelTable kKernels;
}
namespace avx512 {
extern const KernelTable kKernels;
}

std::vector<Target> supportedTargets() {
  std::vector<Target> targets{{"baseline", &baseline::kKernels}};
#if defined(__x86_64__) && !defined(SHARPWAVE_BASELINE_ONLY)
  if (__builtin_cpu_supports("avx2")) targets.push_back({"avx2", &avx2::kKernels});
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    targets.push_back({"avx512", &avx512::kKernels});
  }
#endif
  return targets;
}

}  // namespace sharpwave
