#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineFaceLoop(Napi::Env env);

}  // namespace sharpwave::binding
