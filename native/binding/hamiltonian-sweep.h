#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineHamiltonianSweep(Napi::Env env);

}  // namespace sharpwave::binding
