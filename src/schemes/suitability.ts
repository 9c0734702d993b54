// Refuses a scheme that is not registered for the equation and grid. A scheme checks the finer points itself, when it binds.
import { SharpwaveError } from '../core/errors.js';
import type { Equation, Model } from '../equations/equation.js';
import { isEmbedded } from '../grids/embedded.js';
import type { Grid } from '../grids/grid.js';
import { abilitiesOf, schemesThat } from './registry.js';
import type { Scheme } from './scheme.js';

const calls = (names: readonly string[]): string => names.map((name) => `${name}()`).join(', ');

/** Names the schemes that take this model on this grid of lines, after `lead`. */
function suggestion(lead: string, grid: Grid, { physics, transport }: Model): string {
  const traits = [physics.law, grid.kind, `${grid.kind} ${physics.law}`, transport && 'viscous'];
  const names = schemesThat(
    ({ laws, takesStretchedAxes, refuses }) =>
      laws?.includes(physics.law) &&
      (grid.kind !== 'stretched' || takesStretchedAxes) &&
      !refuses?.some((trait) => traits.includes(trait)),
  );
  return `${lead}${names.length > 0 ? `, or use ${calls(names)}` : ''}.`;
}

export function checkAxes({ name, isKinetic = false }: Equation, grid: Grid): void {
  if (isKinetic === (grid.space !== grid)) return;
  const [cause, axes] = isKinetic
    ? ['no velocity axes', 'x, v or x, y, vx, vy']
    : ['velocity axes', 'x, y and z alone'];
  throw new SharpwaveError(
    'INCOMPATIBLE',
    `The grid has ${cause}, which does not suit ${name}(). Give it the axes ${axes}.`,
  );
}

export function checkSpacing(scheme: Scheme, grid: Grid, model: Model): void {
  if (grid.kind !== 'stretched' || abilitiesOf(scheme).takesStretchedAxes) return;
  const remedy = suggestion('Leave the map out', grid, model);
  throw new SharpwaveError('INCOMPATIBLE', `The scheme ${scheme.name}() cannot run on stretched axes. ${remedy}`);
}

export function checkEmbedding(scheme: Scheme, equation: Equation, grid: Grid, { physics }: Model): void {
  if (!isEmbedded(grid)) return;
  const names = schemesThat(({ laws, takesEmbeddedDomains }) => takesEmbeddedDomains && laws?.includes(physics.law));
  if (names.length === 0) {
    const cause = `No scheme solves ${equation.name}() on an embedded domain`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Fit the domain with curvilinearGrid().`);
  }
  if (names.includes(scheme.name)) return;
  const cause = `The scheme ${scheme.name}() cannot run on an embedded domain`;
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. Leave the scheme out, or use ${names[0]}().`);
}

export function checkMesh(scheme: Scheme, equation: Equation, grid: Grid, { physics, transport, fields }: Model): void {
  if (grid.kind !== 'triangles') {
    const { laws, meshLaws } = abilitiesOf(scheme);
    if (physics.law !== 'incompressible' && (laws || !meshLaws)) return;
    const { name } = physics.law === 'incompressible' ? equation : scheme;
    const cause = `${name}() runs only on triangles`;
    throw new SharpwaveError('INCOMPATIBLE', `${cause}. Make the grid with triangleMesh() or readMesh().`);
  }
  const names = schemesThat(
    ({ meshLaws, isScalarOnly }) => (fields.length === 1 || !isScalarOnly) && meshLaws?.includes(physics.law),
  );
  if (transport || names.length === 0) {
    const remedy = 'Use grid() or curvilinearGrid(), or solve advection(), burgers(), euler() or a conservationLaw().';
    throw new SharpwaveError('INCOMPATIBLE', `No scheme solves ${equation.name}() on a triangle mesh. ${remedy}`);
  }
  if (names.includes(scheme.name)) return;
  const remedy = `Leave the scheme out, or use ${calls(names)}.`;
  const cause = `The scheme ${scheme.name}() cannot solve ${equation.name}() on a triangle mesh`;
  throw new SharpwaveError('INCOMPATIBLE', `${cause}. ${remedy}`);
}

export function checkSuitable(scheme: Scheme, equation: Equation, grid: Grid, model: Model): void {
  if (abilitiesOf(scheme).laws?.includes(model.physics.law)) return;
  const remedy = suggestion('Leave the scheme out', grid, model);
  throw new SharpwaveError('INCOMPATIBLE', `The scheme ${scheme.name}() cannot solve ${equation.name}(). ${remedy}`);
}
