#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineCollider(Napi::Env env);

}  // namespace sharpwave::binding
