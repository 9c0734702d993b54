// Fluxes of a gas that the kernels do not make: the exact Riemann solver's, and those that rescue a cell.
import { solveShockTube } from '../../equations/riemann.js';
import type { GasState } from '../../equations/riemann.js';
import { padded } from '../../grids/triangles/faces.js';
import type { FaceSetting, FaceSolver } from './face-physics.js';

/** `velocityX` is that along the normal. */
interface Side extends GasState {
  along: number;
}

function sideOf(values: Float64Array, at: number, planeLength: number, normal: number[], gamma: number): Side {
  const density = values[at];
  const [u, v] = [values[planeLength + at] / density, values[2 * planeLength + at] / density];
  const pressure = (gamma - 1) * (values[3 * planeLength + at] - 0.5 * density * (u * u + v * v));
  return { density, velocityX: u * normal[0] + v * normal[1], along: v * normal[0] - u * normal[1], pressure };
}

const speedOf = ({ density, velocityX, pressure }: Side, gamma: number): number =>
  Math.abs(velocityX) + Math.sqrt((gamma * pressure) / density);

/** Adds `weight` times the flux of a state, and `weight * speed` times the state, to sums in the normal's frame. */
function addFlux(sums: number[], side: Side, gamma: number, weight: number, speed = 0): void {
  const { density, velocityX: across, along, pressure } = side;
  const carried = weight * (across + speed);
  sums[0] += carried * density;
  sums[1] += carried * density * across + weight * pressure;
  sums[2] += carried * density * along;
  sums[3] += carried * (pressure / (gamma - 1) + 0.5 * density * (across * across + along * along));
  sums[3] += weight * pressure * across;
}

function storeFlux({ faces, openness }: FaceSetting, fluxes: Float64Array, face: number, sums: number[]): void {
  const { stride, normalX, normalY, lengths } = faces;
  const open = openness[face] * lengths[face];
  fluxes[face] = sums[0] * open;
  fluxes[stride + face] = sums[1] * lengths[face] * normalX[face] - sums[2] * open * normalY[face];
  fluxes[2 * stride + face] = sums[1] * lengths[face] * normalY[face] + sums[2] * open * normalX[face];
  fluxes[3 * stride + face] = sums[3] * open;
}

export function exactGasSolver(setting: FaceSetting, gamma: number): FaceSolver {
  const { count, stride, rule, normalX, normalY, lengths } = setting.faces;
  const { offsets, planeLength } = setting.table;
  return (traces, _time, fluxes) => {
    let fastest = 0;
    for (let face = 0; face < count; face++) {
      const [normal, sums] = [
        [normalX[face], normalY[face]],
        [0, 0, 0, 0],
      ];
      let speed = 0;
      for (let point = 0; point < rule.length; point++) {
        const left = sideOf(traces, offsets[2 * point * stride + face], planeLength, normal, gamma);
        const right = sideOf(traces, offsets[(2 * point + 1) * stride + face], planeLength, normal, gamma);
        const { density, velocityX, pressure } = solveShockTube(left, right, gamma)(0);
        addFlux(
          sums,
          { density, velocityX, pressure, along: (velocityX > 0 ? left : right).along },
          gamma,
          rule[point].weight,
        );
        speed = Math.max(speed, speedOf(left, gamma), speedOf(right, gamma));
      }
      storeFlux(setting, fluxes, face, sums);
      fluxes[4 * stride + face] = speed * lengths[face];
      fastest = Math.max(fastest, speed);
    }
    return fastest;
  };
}

/** A cell is in danger if a forward Euler step leaves it less than this share of its density or pressure. */
const KEPT_SHARE = 0.1;

/**
 * Gives each cell in danger Rusanov's fluxes between the averages, which keep it physical up to a CFL number of 1. That
 * may endanger its neighbours, which are then treated alike.
 */
export class FluxRescue {
  private readonly around: Int32Array;
  /** For each face, the cell behind it and the one ahead, or -1. */
  private readonly cellsOf: Int32Array;
  private readonly isReplaced: Uint8Array;
  private readonly stepped = new Float64Array(4);

  constructor(
    private readonly setting: FaceSetting,
    private readonly gamma: number,
    private readonly planeLength: number,
  ) {
    const { faces } = setting;
    this.around = faces.aroundCells();
    this.cellsOf = new Int32Array(2 * faces.count).fill(-1);
    const stride = padded(faces.mesh.size);
    this.around.forEach((entry, at) => {
      if (at % stride < faces.mesh.size) this.cellsOf[entry] = at % stride;
    });
    this.isReplaced = new Uint8Array(faces.count);
  }

  /** Returns how many fluxes it replaced. */
  apply(fluxes: Float64Array, input: Float64Array, traces: Float64Array, dt: number): number {
    const { around, cellsOf, isReplaced } = this;
    const pending: number[] = [];
    let replaced = 0;
    isReplaced.fill(0);
    for (let first = 0; first < this.setting.faces.mesh.size; first++) {
      for (let cell: number | undefined = first; cell !== undefined; cell = pending.pop()) {
        if (cell < 0 || this.isSafe(fluxes, input, cell, dt)) continue;
        for (let at = cell; at < around.length; at += around.length / 3) {
          const face = around[at] >> 1;
          if (isReplaced[face] === 1) continue;
          isReplaced[face] = 1;
          replaced++;
          this.replace(fluxes, input, traces, face);
          pending.push(cellsOf[around[at] ^ 1]);
        }
      }
    }
    return replaced;
  }

  private isSafe(fluxes: Float64Array, input: Float64Array, cell: number, dt: number): boolean {
    const { around, stepped, planeLength } = this;
    const { mesh, stride } = this.setting.faces;
    const ratio = dt / mesh.volumeOf(mesh.order.points[cell]);
    for (let field = 0; field < 4; field++) {
      stepped[field] = input[field * planeLength + cell];
      for (let at = cell; at < around.length; at += around.length / 3) {
        stepped[field] += (around[at] & 1 ? ratio : -ratio) * fluxes[field * stride + (around[at] >> 1)];
      }
    }
    const heatOf = (values: Float64Array, at: number, step: number): number =>
      values[at + 3 * step] - (0.5 * (values[at + step] ** 2 + values[at + 2 * step] ** 2)) / values[at];
    return (
      stepped[0] > KEPT_SHARE * input[cell] && heatOf(stepped, 0, 1) > KEPT_SHARE * heatOf(input, cell, planeLength)
    );
  }

  private replace(fluxes: Float64Array, input: Float64Array, traces: Float64Array, face: number): void {
    const { setting, gamma, planeLength, cellsOf } = this;
    const { faces, table, openness } = setting;
    const [normal, sums] = [
      [faces.normalX[face], faces.normalY[face]],
      [0, 0, 0, 0],
    ];
    const left = sideOf(input, cellsOf[2 * face], planeLength, normal, gamma);
    let right = { ...left, velocityX: -left.velocityX };
    if (cellsOf[2 * face + 1] >= 0) right = sideOf(input, cellsOf[2 * face + 1], planeLength, normal, gamma);
    else if (openness[face] > 0)
      right = sideOf(traces, table.offsets[faces.stride + face], table.planeLength, normal, gamma);
    const speed = Math.max(speedOf(left, gamma), speedOf(right, gamma));
    addFlux(sums, left, gamma, 0.5, speed);
    addFlux(sums, right, gamma, 0.5, -speed);
    storeFlux(setting, fluxes, face, sums);
  }
}
