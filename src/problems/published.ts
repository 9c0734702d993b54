// A problem that is exported here joins the catalogue and the command line.
export { blast3d, blastWaves, sedov } from './blasts.js';
export { convectedVortex, ramp, shockReflection } from './channel-flows.js';
export { advectedEllipse, advectedPulse, advectedStep, burgersStep, slowFront } from './fronts.js';
export { diagonalWave, rigidRotation, warpedSine } from './line-transport.js';
export { bunchedPlasma, keenWave, landauDamping, landauDamping2d, symmetricTwoStream, twoStream } from './plasmas.js';
export { nozzle } from './nozzle.js';
export {
  bgkBump2d,
  bgkCavity,
  bgkExplosion2d,
  bgkHeatedPlates,
  bgkPulses,
  bgkShockTube,
  bgkTwoBeams,
} from './rarefied-gases.js';
export {
  broadwellRiemann,
  broadwellWave,
  twoVelocityWave,
  xinJinBump2d,
  xinJinQuadrants,
  xinJinSine,
  xinJinStep,
} from './relaxation.js';
export { rotatingGaussian, slottedCylinder } from './rotations.js';
export { doubleMach, riemann2d, shockTurbulence, shuOsher } from './shock-interactions.js';
export { doubleRarefaction, expansionShock, lax, leBlanc, lowDensity, movingContact, sod } from './shock-tubes.js';
export { advectedSine, burgersSine, isentropicVortex } from './smooth.js';
export { advectedDisc, advectedProfile } from './profiles.js';
export { advectedSineFourth, advectedSineProduct, burgersDiagonal } from './rectangles.js';
export { buckleyLeverett, burgersLayer, burgersQuadrants, burgersRiemann, quarticFlux } from './scalar-shocks.js';
export { cavitation, linearSystem, raySystem } from './systems.js';
export { damBreak, lakePulse } from './water.js';
export { argonBlastWaves, argonShockTube } from './wide-temperatures.js';
export { advectedBell, outflowLayer, soliton, spreadingBell } from './smooth-transport.js';
export { standingShock } from './standing-shock.js';
export { bumpOnTail, inflowProfile, plasmaSheath, rotatingCross, twoStreamDip } from './transpose.js';
export {
  hjBurgers,
  hjBurgers2d,
  hjCosine,
  hjCosine2d,
  hjRiemann2d,
  mergingCircles,
  optimalControl,
  reachableSet,
} from './hamilton-jacobi.js';
export {
  annulusDistance,
  hjAdvection,
  hjAdvection2d,
  hjBurgersMapped,
  hjRiemann,
  hjRiemannGraded,
  optics,
  risingBowl,
  risingSurface,
} from './kernel-hamilton-jacobi.js';
export {
  convectedHeat,
  drivenString,
  drum,
  heatPlate,
  heatRing,
  heatRod,
  inflowWave,
  travellingWave,
} from './second-order.js';
export { viscousShock } from './viscous-shock.js';
export { forwardStep, supersonicCylinder } from './supersonic-bodies.js';
export { meshAdvection, meshBurgers, meshCone, meshSine, meshSpot, waterFlood } from './triangles.js';
export { boundaryLayerModel, burgersSteadyShock, circularAdvection, poiseuilleModel } from './steady-models.js';
export { flatPlate, naca0012, rae2822, shockOnPlate } from './viscous-flows.js';
export { cubicCavity, lineCurrent, sphericalCavity, waveguide } from './electromagnetic.js';
