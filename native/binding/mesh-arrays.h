// What the bindings of kernels on triangles share.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "binding/arguments.h"

namespace sharpwave::binding {

constexpr ptrdiff_t kMostItems = ptrdiff_t{1} << 29;
// Below this, waking another thread costs more than it saves.
constexpr ptrdiff_t kCellsPerThread = 4096;
constexpr ptrdiff_t kTaskLength = 4 * kTileWidth;

inline ptrdiff_t padded(ptrdiff_t count) { return (count + kWidestVector - 1) / kWidestVector * kWidestVector; }

inline void requireApart(Napi::Env env, const Doubles& written, std::initializer_list<Doubles> read) {
  for (const Doubles& other : read) require(env, other.data == nullptr || !written.overlaps(other), "arrays overlap");
}

// A copy, so that no later write from JavaScript can lead a kernel out of bounds.
inline std::vector<int32_t> copyIndices(const Napi::Value& value, const char* name, size_t length, ptrdiff_t limit) {
  const auto refuse = [&](const char* rule) { return Napi::RangeError::New(value.Env(), std::string(name) + rule); };
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != napi_int32_array) {
    throw refuse(" must be an Int32Array");
  }
  const auto array = value.As<Napi::Int32Array>();
  if (array.ElementLength() < length) throw refuse(" is too short");
  std::vector<int32_t> copy(array.Data(), array.Data() + length);
  for (const int32_t index : copy) {
    if (index < 0 || index >= limit) throw refuse(" is out of range");
  }
  return copy;
}

}  // namespace sharpwave::binding
