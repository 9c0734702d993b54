import type { SchemeContext } from '../scheme.js';

/** A user's eigenvectors are those along the Cartesian axes, which say nothing of a slanted face's. */
export function hasWaves({ model: { physics }, grid }: SchemeContext): boolean {
  if (physics.law !== 'tabulated') return true;
  return physics.table === 'signed' || (physics.table === 'eigenvectors' && grid.kind !== 'curvilinear');
}

/** The remedy for a law that fails {@link hasWaves}. */
export function wavesOr({ grid }: SchemeContext, alternative: string): string {
  return grid.kind === 'curvilinear'
    ? `On a curvilinear grid your own system goes component by component, so use ${alternative}.`
    : `Give the law its eigenvectors, or use ${alternative}.`;
}
