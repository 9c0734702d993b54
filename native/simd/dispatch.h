// Chooses at run time among the compiled copies of the kernels.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/banded-plan.h"
#include "kernels/bounded-slopes-plan.h"
#include "kernels/collision-plan.h"
#include "kernels/convolution-plan.h"
#include "kernels/face-loop-plan.h"
#include "kernels/flux-plan.h"
#include "kernels/hamiltonian-plan.h"
#include "kernels/local-grid-plan.h"
#include "kernels/mesh-polynomials-plan.h"
#include "kernels/residual-plan.h"
#include "kernels/row-program-plan.h"
#include "kernels/shift-plan.h"
#include "kernels/transpose-plan.h"
#include "kernels/treecode-plan.h"
#include "kernels/viscous-plan.h"

namespace sharpwave {

// The entry points of one target. Each works on one block, on the calling thread.
struct KernelTable {
  int64_t (*runRowProgram)(const RowProgramPlan&, const RowProgramData&, const Box&, double* scratch);
  void (*sweepResidual)(const ResidualPlan&, ResidualPass, int row, double* planes, double* blocks);
  void (*factorBlockLine)(const BlockLines&, int line);
  void (*solveBlockLine)(const BlockLines&, int line, double* scratch);
  void (*expandCluster)(const TreeSum&, size_t cluster, double* scratch);
  void (*sumOnBatch)(const TreeSum&, size_t batch, double* scratch);
  void (*workOnLocalGrid)(const LocalWork&, ptrdiff_t cell, double* scratch);
  int64_t (*shiftLines)(const ShiftPlan&, const Shift&, const ShiftSite&, double* scratch);
  int64_t (*shiftPlanes)(const ShiftPlan&, const Shift&, const ShiftSite&, double* scratch);
  void (*sumMoments)(const MomentPlan&, const double* values, int width, const double* weights, int count, double* sums,
                     ptrdiff_t points);
  void (*surveyRow)(const double* row, int length, double* range);
  int64_t (*collide)(const CollisionPlan&, const Collision&, ptrdiff_t row, int first, int width, double* scratch);
  double (*viscousRow)(const ViscousPlan&, const ViscousWork&, const ViscousRow&);
  FluxNeeds (*fluxNeeds)(const FluxPlan&);
  Survey (*fluxStage)(const FluxPlan&, const FluxStage&, const Box&, double* scratch);
  Survey (*fluxSurvey)(const FluxPlan&, const double* values, const Box&);
  FluxNeeds (*mappedNeeds)(const FluxPlan&);
  Survey (*mappedStage)(const FluxPlan&, const FluxStage&, const Box&, double* scratch);
  Survey (*mappedSurvey)(const FluxPlan&, const double* values, const double* metrics, const Box&);
  double (*solveMeshFaces)(const FaceLoopPlan&, const MeshSolve&, ptrdiff_t first, int count, double* scratch);
  double (*rateOfCells)(const FaceLoopPlan&, const double* fluxes, ptrdiff_t first, int count);
  void (*updateCells)(const FaceLoopPlan&, const CellUpdate&, ptrdiff_t first, int count);
  ptrdiff_t (*inspectCells)(const FaceLoopPlan&, const double* values, ptrdiff_t first, int count);
  void (*boundVertices)(const BoundedSlopesPlan&, const double* values, ptrdiff_t first, int count);
  void (*chooseSlopes)(const BoundedSlopesPlan&, const double* values, double* traces, ptrdiff_t first, int count);
  void (*fitPolynomials)(const MeshPolynomialsPlan&, const MeshFit&, ptrdiff_t first, int count, double* scratch);
  int (*workOnSeries)(const MeshPolynomialsPlan&, const SeriesWork&, ptrdiff_t first, int count);
  void (*convolveSegments)(const ConvolutionPlan&, const ConvolutionSum&, size_t first, int count, double* scratch);
  int64_t (*stepPaths)(const TransposePlan&, const TransposeMove&, size_t first, int count, double* scratch);
  ptrdiff_t (*factorBanded)(const BandedMatrix&);
  void (*solveBanded)(const BandedMatrix&, double* values);
  void (*solveCompact)(const GridLines&, const CompactSolve&, ptrdiff_t offset, ptrdiff_t across, int width,
                       double* scratch);
  void (*solveFaces)(const GridLines&, const FaceSolve&, ptrdiff_t offset, ptrdiff_t across, int width,
                     double* scratch);
  void (*assembleLines)(const GridLines&, const FaceJacobian&, const BandedMatrix&);
  GradientRange (*surveyGradients)(const HamiltonianPlan&, const double* values, const double* metrics, const Box&);
  void (*writeDerivatives)(const HamiltonianPlan&, const HamiltonianStage&, const Box&, double* scratch);
  ptrdiff_t (*hamiltonianStage)(const HamiltonianPlan&, const HamiltonianStage&, const Box&, double* scratch);
};

struct Target {
  const char* name;
  const KernelTable* kernels;
};

// The targets that this processor and operating system can run, slowest first.
std::vector<Target> supportedTargets();

}  // namespace sharpwave
