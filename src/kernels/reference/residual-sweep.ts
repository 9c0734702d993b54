// The residual-based compact scheme of Lerat and Corre (2001), as finite volumes.
import type { ResidualPass, ResidualPlan, ResidualSweep } from '../residual-plan.js';
import { CELL, CELL_SIDES, FACE, facePlanes, RESIDUAL_GHOSTS } from '../residual-plan.js';
import type { Law } from './residual-laws.js';
import { GasLaw, ScalarLaw, Site } from './residual-laws.js';

function secondDifference(site: Site, plane: number, step: number): number {
  return site.get(plane, -step) + site.get(plane, step) - 2 * site.get(plane);
}

/** What leaves the two cells of a face through their faces on the other axis. */
function sideways(site: Site, plane: number): number {
  return site.get(plane, site.t - site.s) + site.get(plane, site.t) - (site.get(plane, -site.s) + site.get(plane));
}

export class ReferenceResidualSweep implements ResidualSweep {
  private readonly law: Law;
  private readonly site: Site;
  private readonly first = new Float64Array(4);
  private readonly second = new Float64Array(4);
  private readonly predictor = new Float64Array(4);
  private readonly pair: readonly Float64Array[];

  constructor(private readonly plan: ResidualPlan) {
    this.law = plan.law === 'gas' ? new GasLaw(plan) : new ScalarLaw(plan);
    this.site = new Site(plan.layout.planeLength);
    this.pair = [0, 1].map(() => new Float64Array(this.law.fields ** 2));
  }

  run(pass: ResidualPass, planes: Float64Array, blocks?: Float64Array): void {
    const { site, law } = this;
    const { dimensions, cells, origin, strides } = this.plan.layout;
    const isOnFaces = pass === 'central' || pass === 'faces';
    const margin = pass === 'derive' ? RESIDUAL_GHOSTS : pass === 'central' ? 1 : 0;
    const [steps, rowMargin] = dimensions > 1 ? [[1, strides[1]], margin] : [[1, 0], 0];
    for (let axis = 0; axis < (isOnFaces ? dimensions : 1); axis++) {
      Object.assign(site, { planes, s: steps[axis], t: steps[1 - axis], face: facePlanes(axis) });
      const end = cells[0] + margin + (isOnFaces && axis === 0 ? 1 : 0);
      for (let row = -rowMargin; row < cells[1] + rowMargin + axis; row++) {
        for (let i = -margin; i < end; i++) {
          site.at = origin + row * steps[1] + i;
          if (pass === 'derive') law.derive(site);
          else if (pass === 'central') this.central();
          else if (pass === 'faces') this.faceFlux(axis, blocks);
          else this.balance();
        }
      }
    }
  }

  private central(): void {
    const { site, law, first, second } = this;
    const { face } = site;
    const [sx, sy, open] = [site.get(face + FACE.normal), site.get(face + FACE.normal + 1), site.get(face + FACE.open)];
    law.flux(site, -site.s, sx, sy, open, first);
    law.flux(site, 0, sx, sy, open, second);
    for (let f = 0; f < law.fields; f++) site.set(face + FACE.central + f, 0.5 * (first[f] + second[f]));
    if (!this.plan.isViscous) return;
    law.viscous(site, FACE.along, first);
    law.viscous(site, FACE.across, second);
    for (let f = 0; f < law.fields; f++) {
      site.set(face + FACE.thin + f, first[f]);
      site.set(face + FACE.viscous + f, first[f] + second[f]);
    }
  }

  /** Equations 35 and 36. The predictor is the net flux out of the cell that is centred on the face. */
  private faceFlux(axis: number, blocks: Float64Array | undefined): void {
    const { site, law, first, second, predictor, pair } = this;
    const { face, s, t } = site;
    const [other, normal, inner] = [facePlanes(1 - axis), face + FACE.normal, site.get(face + FACE.inner)];
    const open = site.get(face + FACE.open);
    const halfway = (plane: number, step: number): number =>
      site.get(plane) + 0.5 * inner * (site.get(plane, step) - site.get(plane));
    const around = (plane: number): number =>
      0.25 * inner * (site.get(plane, t - s) + site.get(plane, t) + (site.get(plane, -s) + site.get(plane)));
    law.flux(site, -s, halfway(normal, -s), halfway(normal + 1, -s), 1, first);
    law.flux(site, 0, halfway(normal, s), halfway(normal + 1, s), 1, second);
    for (let f = 0; f < law.fields; f++) {
      const own = face + FACE.viscous + f;
      const viscous = site.get(own, s) - site.get(own, -s) + sideways(site, other + FACE.viscous + f);
      predictor[f] = second[f] - first[f] + 0.5 * inner * (sideways(site, other + FACE.central + f) - viscous);
    }
    law.dissipate(site, around(other + FACE.normal), around(other + FACE.normal + 1), predictor, blocks && pair);

    // Without the part that the grid's own bending makes, the correction keeps any uniform stream.
    const [bendX, bendY] = [secondDifference(site, normal, t), secondDifference(site, normal + 1, t)];
    law.flux(site, -s, bendX, bendY, open, first);
    law.flux(site, 0, bendX, bendY, open, second);
    for (let f = 0; f < law.fields; f++) {
      const [central, thin] = [face + FACE.central + f, face + FACE.thin + f];
      const across =
        secondDifference(site, central, t) - 0.5 * (first[f] + second[f]) - secondDifference(site, thin, t);
      const correction =
        site.get(face + FACE.thetaAcross) * across - site.get(face + FACE.thetaAlong) * secondDifference(site, thin, s);
      const plain = site.get(central) - site.get(face + FACE.viscous + f);
      // On a wall the correction carries momentum alone.
      site.set(face + FACE.flux + f, plain + (f === 1 || f === 2 ? 1 : open) * correction - 0.5 * open * predictor[f]);
    }
    blocks?.set(pair[0], (site.at * CELL_SIDES + 2 * axis) * pair[0].length);
    blocks?.set(pair[1], ((site.at - s) * CELL_SIDES + 2 * axis + 1) * pair[1].length);
  }

  private balance(): void {
    const { site, law } = this;
    const net = this.first.fill(0);
    let [waves, diffusion] = [0, 0];
    for (let axis = 0; axis < this.plan.layout.dimensions; axis++) {
      const [face, s] = [facePlanes(axis), axis === 0 ? site.s : site.t];
      for (let f = 0; f < law.fields; f++) net[f] += site.get(face + FACE.flux + f, s) - site.get(face + FACE.flux + f);
      const sx = 0.5 * (site.get(face + FACE.normal) + site.get(face + FACE.normal, s));
      const sy = 0.5 * (site.get(face + FACE.normal + 1) + site.get(face + FACE.normal + 1, s));
      waves += law.waveRate(site, sx, sy);
      diffusion += law.diffusion(site, sx, sy);
    }
    for (let f = 0; f < law.fields; f++) site.set(CELL.residual + f, net[f]);
    site.set(CELL.waveRate, waves);
    site.set(CELL.diffusionRate, (2 * diffusion) / site.get(CELL.volume));
  }
}
