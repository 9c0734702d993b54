#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineConvolutionSweep(Napi::Env env);

}  // namespace sharpwave::binding
