import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

import { readFailure, systemCode } from '../files.js';
import { removeFile } from '../pieces.js';

/** One more than a date has, so that a user's `flow-20250131.csv` is no frame. */
const DIGITS = 9;

export function stepOfFrame(name: string): number {
  return Number(/-(\d+)\.\w+$/.exec(name)?.[1]);
}

/** The files of a series, named by their steps: `flow.pvd` has `flow-000000040.vti` beside it. */
export class Frames {
  private readonly folder: string;
  private readonly stem: string;

  constructor(
    path: string,
    private readonly extension: string,
  ) {
    ({ dir: this.folder, name: this.stem } = parse(path));
  }

  nameAt(step: number): string {
    return `${this.stem}-${String(step).padStart(DIGITS, '0')}${this.extension}`;
  }

  pathAt(step: number): string {
    return join(this.folder, this.nameAt(step));
  }

  includes(name: string): boolean {
    const step = stepOfFrame(name);
    return step >= 0 && name === this.nameAt(step);
  }

  /** The steps that have a file, in order. */
  steps(): number[] {
    try {
      const names = readdirSync(this.folder).filter((name) => this.includes(name));
      return names.map(stepOfFrame).sort((a, b) => a - b);
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return [];
      throw readFailure(this.folder, error);
    }
  }

  removeAfter(step: number): void {
    this.remove(this.steps().filter((later) => later > step));
  }

  keepLast(count: number | undefined): void {
    if (count !== undefined) this.remove(this.steps().slice(0, -count));
  }

  private remove(steps: readonly number[]): void {
    for (const step of steps) removeFile(this.pathAt(step));
  }
}
