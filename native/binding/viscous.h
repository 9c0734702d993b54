#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineViscousSweep(Napi::Env env);

}  // namespace sharpwave::binding
