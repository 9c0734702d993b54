#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineRowProgram(Napi::Env env);

}  // namespace sharpwave::binding
