#include "kernels/banded.h"
#include "kernels/block-lines.h"
#include "kernels/bounded-slopes.h"
#include "kernels/collision.h"
#include "kernels/convolution.h"
#include "kernels/face-loop.h"
#include "kernels/flux-sweep.h"
#include "kernels/hamiltonian-sweep.h"
#include "kernels/line-shift.h"
#include "kernels/line-systems.h"
#include "kernels/local-grids.h"
#include "kernels/mapped-sweep.h"
#include "kernels/mesh-polynomials.h"
#include "kernels/moments.h"
#include "kernels/plane-shift.h"
#include "kernels/residual-sweep.h"
#include "kernels/row-program.h"
#include "kernels/transpose.h"
#include "kernels/treecode.h"
#include "kernels/viscous.h"
#include "simd/dispatch.h"

namespace sharpwave::SHARPWAVE_TARGET {

// Constant-initialised: no code of a target may run before the processor is known to support it.
extern constexpr KernelTable kKernels{
    runRowProgram,    sweepResidual,  factorBlockLine, solveBlockLine,   expandCluster,   sumOnBatch,
    workOnLocalGrid,  shiftLines,     shiftPlanes,     sumMoments,       surveyRow,       collide,
    viscousRow,       fluxNeeds,      fluxStage,       fluxSurvey,       mappedNeeds,     mappedStage,
    mappedSurvey,     solveMeshFaces, rateOfCells,     updateCells,      inspectCells,    boundVertices,
    chooseSlopes,     fitPolynomials, workOnSeries,    convolveSegments, stepPaths,       factorBanded,
    solveBanded,      solveCompact,   solveFaces,      assembleLines,    surveyGradients, writeDerivatives,
    hamiltonianStage,
};

}  // namespace sharpwave::SHARPWAVE_TARGET
