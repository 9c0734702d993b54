#pragma once

#include <napi.h>

#include "kernels/shift-plan.h"

namespace sharpwave::binding {

// Checks that no two points share a place, and that the first axis is contiguous.
Lattice readLattice(const Napi::Value& value);
// The least length of an array that is indexed by the lattice's points with these strides.
size_t extentOf(const Lattice& lattice, const ptrdiff_t* strides);
// One on a lattice too small to repay waking others.
size_t readThreads(const Napi::Value& value, const Lattice& lattice);

Napi::Function defineShifter(Napi::Env env);
Napi::Function defineLatticeSums(Napi::Env env);

}  // namespace sharpwave::binding
