#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineTransposeStep(Napi::Env env);

}  // namespace sharpwave::binding
