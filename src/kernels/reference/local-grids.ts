// BGK on a velocity grid of its own in every cell (Boscarino, Cho and Russo 2022).
import { correctMoments } from '../../math/moment-correction.js';
import { sourceOf } from '../line-ends.js';
import type { LocalLevel, LocalWork } from '../local-grid-plan.js';
import { GRID, MOST_VELOCITIES, NODE, RECORD } from '../local-grid-plan.js';
import { exponential } from './exponential.js';
import { max, min, minmod } from './portions.js';

/** A cell's nodes, as seen directly or in a wall. */
export class Profile {
  readonly first: number;
  readonly spacing: number;
  readonly count: number;
  /** Of its first node's numbers. */
  readonly offset: number;
  readonly nodes: Float64Array;
  private readonly sign: number;

  constructor({ ends, cells }: Pick<LocalWork, 'ends' | 'cells'>, { grids, nodes }: LocalLevel, cell: number) {
    const source = sourceOf(cell, ends, cells);
    const at = GRID.size * source.cell;
    this.first = grids[at + GRID.first];
    this.spacing = grids[at + GRID.spacing];
    this.count = grids[at + GRID.count];
    this.offset = NODE.size * grids[at + GRID.offset];
    this.nodes = nodes;
    this.sign = source.isMirrored ? -1 : 1;
  }

  velocity(node: number): number {
    return this.first + node * this.spacing;
  }

  /** One of a node's numbers. They are zero beyond the grid. */
  at(node: number, number: number): number {
    return node >= 0 && node < this.count ? this.nodes[this.offset + NODE.size * node + number] : 0;
  }

  set(node: number, number: number, value: number): void {
    this.nodes[this.offset + NODE.size * node + number] = value;
  }

  /** The mean of profile `n` over a window of one spacing around a velocity. */
  meanAround(velocity: number, n: number): number {
    const place = (this.sign * velocity - this.first) / this.spacing;
    const node = Math.floor(place);
    const t = place - node;
    const bend = this.at(node, NODE.slopesV + n) - this.at(node + 1, NODE.slopesV + n);
    return (
      ((1 - t) * this.at(node, n) + t * this.at(node + 1, n) + ((t * (1 - t)) / 2) * bend) * (n === 1 ? this.sign : 1)
    );
  }

  /**
   * Adds what this cell sends at velocities from `from` to `to`, where its overlap is `overlap + slope * v`. The part
   * that arrives is on its right if `side` is 1, and on its left if that is -1.
   */
  addArrivals(
    from: number,
    to: number,
    overlap: number,
    slope: number,
    side: number,
    weight: number,
    sums: number[],
  ): void {
    const { sign, spacing } = this;
    const low = min(sign * from, sign * to);
    const high = max(sign * from, sign * to);
    const rise = sign * slope;
    const part = [0, 0, 0];
    for (let node = max(0, Math.floor((low - this.first) / spacing + 0.5)); node < this.count; node++) {
      const a = max(low, this.velocity(node - 0.5));
      const b = min(high, this.velocity(node + 0.5));
      if (a >= high) break;
      const length = b - a;
      const middle = (a + b) / 2;
      const share = overlap + rise * middle;
      const spread = (rise * length * length) / 12;
      const ofV = (share * (middle - this.velocity(node)) + spread) / spacing;
      const ofX = (sign * side * (share * (1 - share) - rise * spread)) / 2;
      for (let n = 0; n < 3; n++) {
        part[n] +=
          length *
          (share * this.at(node, n) + ofV * this.at(node, NODE.slopesV + n) + ofX * this.at(node, NODE.slopesX + n));
      }
    }
    for (let n = 0; n < 3; n++) sums[n] += (n === 1 ? weight * sign : weight) * part[n];
  }
}

/** The integrals of the three profiles over the sheared cell that arrives, (4.5) and (4.7). */
function addLevel(
  work: LocalWork,
  level: number,
  weight: number,
  cell: number,
  from: number,
  to: number,
  sums: number[],
): void {
  const s = work.cellsPerSpeed[level];
  for (let whole = Math.floor(from * s); whole < to * s; whole++) {
    const low = max(from, whole / s);
    const high = min(to, (whole + 1) / s);
    new Profile(work, work.earlier[level], cell - whole).addArrivals(low, high, 1 + whole, -s, -1, weight, sums);
    new Profile(work, work.earlier[level], cell - whole - 1).addArrivals(low, high, -whole, s, 1, weight, sums);
  }
}

function arrivalsAt(work: LocalWork, cell: number, own: Profile, node: number, isFirstOrder: boolean): number[] {
  const [from, to] = [own.velocity(node - 0.5), own.velocity(node + 0.5)];
  const sums = [0, 0, 0];
  addLevel(work, 0, isFirstOrder ? 1 : work.weights[0], cell, from, to, sums);
  if (!isFirstOrder && work.weights[1] !== 0) addLevel(work, 1, work.weights[1], cell, from, to, sums);
  return sums;
}

type Task = (work: LocalWork, cell: number, own: Profile, record: Float64Array) => void;

const writeSlopesV: Task = ({ steepness }, _, own) => {
  for (let k = 0; k < own.count; k++) {
    for (let n = 1; n < 3; n++) own.set(k, n, own.velocity(k) * own.at(k, n - 1));
  }
  for (let k = 0; k < own.count; k++) {
    for (let n = 0; n < 3; n++) {
      own.set(k, NODE.slopesV + n, minmod(steepness, own.at(k, n) - own.at(k - 1, n), own.at(k + 1, n) - own.at(k, n)));
    }
  }
};

const writeSlopesX: Task = (work, cell, own) => {
  const [left, right] = [cell - 1, cell + 1].map((neighbour) => new Profile(work, work.target, neighbour));
  for (let k = 0; k < own.count; k++) {
    for (let n = 0; n < 3; n++) {
      const behind = own.at(k, n) - left.meanAround(own.velocity(k), n);
      own.set(k, NODE.slopesX + n, minmod(work.steepness, behind, right.meanAround(own.velocity(k), n) - own.at(k, n)));
    }
  }
};

const predict: Task = (work, cell, _, record) => {
  const moments = [0, 0, 0];
  for (let level = 0; level < 2 && work.weights[level] !== 0; level++) {
    const old = new Profile(work, work.earlier[level], cell);
    addLevel(work, level, work.weights[level], cell, old.velocity(-0.5), old.velocity(old.count - 0.5), moments);
  }
  record.set(moments, RECORD.moments);
};

/** A speed that no node of the earlier levels reaches. */
function fastestIn(work: LocalWork): number {
  let fastest = 0;
  for (let level = 0; level < 2 && work.weights[level] !== 0; level++) {
    for (let cell = 0; cell < work.cells; cell++) {
      const { first, spacing, count } = new Profile(work, work.earlier[level], cell);
      fastest = Math.max(fastest, Math.abs(first) + (count + 1) * spacing);
    }
  }
  return fastest;
}

/** After Remark 4.1, but by all the mass beyond an edge, which finds particles on the far side of a gap too. */
function growWithin(fastest: number): Task {
  return (work, cell, own, record) => {
    const spillsOver = (edge: number, direction: number): boolean => {
      const [from, to] = direction > 0 ? [own.velocity(edge), fastest] : [-fastest, own.velocity(edge)];
      let spilt = 0;
      for (let level = 0; from < to && level < 2 && work.weights[level] !== 0; level++) {
        const sums = [0, 0, 0];
        addLevel(work, level, work.weights[level], cell, from, to, sums);
        spilt += Math.abs(sums[0]);
      }
      return spilt > record[RECORD.floor];
    };
    const growthFrom = (edge: number, direction: number): number => {
      let [few, enough] = [-1, 0];
      while (enough < MOST_VELOCITIES && spillsOver(edge + direction * enough, direction))
        [few, enough] = [enough, 2 * enough + 1];
      while (enough - few > 1) {
        const middle = Math.floor((few + enough) / 2);
        if (spillsOver(edge + direction * middle, direction)) few = middle;
        else enough = middle;
      }
      return enough;
    };
    record[RECORD.below] = growthFrom(-0.5, -1);
    record[RECORD.above] = growthFrom(own.count - 0.5, 1);
  };
}

const transport: Task = (work, cell, own, record) => {
  for (let attempt = 0; attempt < (work.weights[1] !== 0 ? 2 : 1); attempt++) {
    record[RECORD.isFirstOrder] = attempt;
    record.fill(0, 0, 3);
    for (let k = 0; k < own.count; k++) {
      const sums = arrivalsAt(work, cell, own, k, attempt === 1);
      own.set(k, 0, sums[0] / own.spacing);
      for (let n = 0; n < 3; n++) record[n] += sums[n];
    }
    const velocity = record[1] / record[0];
    if (record[0] > 0 && record[2] / record[0] > velocity * velocity) return;
  }
};

const ROOT_OF_TWO_PI = 2.5066282746310002;

const relax: Task = ({ corrects }, _, own, record) => {
  const [density, velocity, share] = [record[0], record[1] / record[0], record[RECORD.share]];
  const thermal = Math.sqrt(record[2] / density - velocity * velocity);
  const points = { count: own.count, z0: (own.first - velocity) / thermal, dz: own.spacing / thermal };
  const shape = new Float64Array(own.count).map((_, k) => {
    const z = points.z0 + k * points.dz;
    return exponential((z * z) / -2);
  });
  if (corrects) {
    correctMoments({ ...points, values: shape, first: 0, stride: 1 }, shape, ROOT_OF_TWO_PI / points.dz);
    correctMoments(
      { ...points, values: own.nodes, first: own.offset, stride: NODE.size },
      shape,
      density / own.spacing,
    );
  }
  const peak = density / (ROOT_OF_TWO_PI * thermal);
  for (let k = 0; k < own.count; k++) own.set(k, 0, (1 - share) * own.at(k, 0) + share * (peak * shape[k]));
};

const TASKS = { 'slopes-v': writeSlopesV, 'slopes-x': writeSlopesX, predict, transport, relax };

export function workOnLocalGrids(work: LocalWork): void {
  const task = work.task === 'grow' ? growWithin(fastestIn(work)) : TASKS[work.task];
  for (let cell = 0; cell < work.cells; cell++) {
    const record = work.records.subarray(RECORD.size * cell, RECORD.size * (cell + 1));
    task(work, cell, new Profile(work, work.target, cell), record);
  }
}
