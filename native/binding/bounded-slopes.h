#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineBoundedSlopes(Napi::Env env);

}  // namespace sharpwave::binding
