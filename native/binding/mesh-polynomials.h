#pragma once

#include <napi.h>

namespace sharpwave::binding {

Napi::Function defineMeshPolynomials(Napi::Env env);

}  // namespace sharpwave::binding
