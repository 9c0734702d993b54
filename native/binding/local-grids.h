#pragma once

#include <napi.h>

namespace sharpwave::binding {

// Takes the target, the threads, and then a `LocalWork`.
void workOnLocalGrids(const Napi::CallbackInfo& info);

}  // namespace sharpwave::binding
