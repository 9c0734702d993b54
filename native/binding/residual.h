#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineResidualSweep(Napi::Env env);
Napi::Function defineBlockLines(Napi::Env env);

}  // namespace sharpwave::binding
