#pragma once

#include <napi.h>

namespace sharpwave::binding {

// Takes the target, the threads, a `TreeSum`, and then its clusters, sources, targets, moments and output.
void sumOverTree(const Napi::CallbackInfo& info);

}  // namespace sharpwave::binding
