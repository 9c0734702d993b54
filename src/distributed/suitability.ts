// Refuses a problem that cannot be cut into blocks, with the reason.
import { SharpwaveError } from '../core/errors.js';
import type { Model } from '../equations/equation.js';
import type { CartesianGrid, StretchedGrid } from '../grids/cartesian.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import { abilitiesOf, WHOLE_LINES } from '../schemes/registry.js';
import type { Scheme } from '../schemes/scheme.js';
import { checkSuitable } from '../schemes/suitability.js';
import type { Problem } from '../simulation/problem.js';

const SHIFTED_LAWS = ['vlasov', 'bgk', 'advection'];
const NO_HALOS = 'it does not reach its neighbours through the ghost cells that ranks exchange';
const ONLY_BOXES = 'only a box with straight axes is cut into blocks';

function refuse(subject: string, reason: string, alternative?: string): never {
  const remedy = alternative === undefined ? 'Run it in one process' : `${alternative}, or run in one process`;
  throw new SharpwaveError('INCOMPATIBLE', `${subject} is not distributed: ${reason}. ${remedy}.`);
}

function checkGrid(grid: Grid): CartesianGrid | StretchedGrid {
  if (grid.kind === 'triangles') refuse('A triangle mesh', ONLY_BOXES, 'Use grid()');
  if (grid.kind === 'curvilinear') refuse('A curvilinear grid', ONLY_BOXES, 'Use grid(), whose axes may be stretched');
  if (isEmbedded(grid)) refuse('An embedded domain', 'its schemes couple all the cells of a line');
  return grid;
}

function alternativeFor({ physics: { law } }: Model): string | undefined {
  if (law === 'hamilton-jacobi') return 'Use hjWeno()';
  if (law === 'vlasov' || law === 'bgk') return 'Use semiLagrangianWeno()';
  const fluxLaws = ['euler', 'advection', 'variable-advection', 'burgers', 'shallow-water', 'tabulated'];
  return fluxLaws.includes(law) ? 'Use weno()' : undefined;
}

/** Gives the problem's grid, or throws. */
export function checkDistributed(problem: Problem, scheme: Scheme, model: Model): CartesianGrid | StretchedGrid {
  const { equation, stepper } = problem;
  const grid = checkGrid(problem.grid);
  checkSuitable(scheme, equation, grid, model);
  const subject = `The scheme ${scheme.name}()`;
  const { distribution, whyNotDistributed = NO_HALOS } = abilitiesOf(scheme);
  if (distribution === 'shifts') {
    if (scheme.options.planes === true) refuse('A shift of whole planes', 'halos have no corners', 'Leave planes out');
    if (SHIFTED_LAWS.includes(model.physics.law)) return grid;
    const law = model.velocityField ? 'a velocity that varies' : `${equation.name}()`;
    refuse(`${subject} for ${law}`, 'halos carry one field, along lines of one speed each', alternativeFor(model));
  }
  if (distribution === undefined) refuse(subject, whyNotDistributed, alternativeFor(model));
  if (stepper?.isImplicit) refuse(`The implicit stepper ${stepper.name}()`, WHOLE_LINES, 'Use sspRk3()');
  return grid;
}
