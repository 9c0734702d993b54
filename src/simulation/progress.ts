import { randomId } from '../core/hashes.js';
import type { RepairCounts } from '../core/repairs.js';
import type { ProgressRecord } from '../io/snapshot/header.js';
import { CompensatedSum } from '../math/sum.js';

/** Where a run stands, apart from its fields. A restart needs all of it. */
export class Progress {
  /** Goes with the run through its snapshots, and so tells its files from another's. */
  runId: string = randomId();
  /** Compensated, so that a million equal steps end where they should. */
  clock = new CompensatedSum();
  steps = 0;
  /** The size of the last step before it was cut to land on a time. */
  lastStep = Infinity;
  repairs: RepairCounts = {};
  /** By topic, so that each is given once. */
  warnings = new Map<string, string>();

  get time(): number {
    return this.clock.value;
  }

  landOn(time: number): void {
    this.clock = new CompensatedSum(time);
  }

  warn(topic: string, message: string): void {
    if (!this.warnings.has(topic)) this.warnings.set(topic, message);
  }

  toRecord(): ProgressRecord {
    const { runId, clock, steps, lastStep, repairs, warnings } = this;
    return {
      runId,
      clock: [clock.rounded, clock.residual],
      steps,
      lastStep: Number.isFinite(lastStep) ? lastStep : null,
      repairs: { ...repairs },
      warnings: [...warnings],
    };
  }

  restore({ runId, clock, steps, lastStep, repairs, warnings }: ProgressRecord): void {
    // This one is about the process, and stays true whatever the state.
    const aboutBackend = this.warnings.get('backend');
    this.runId = runId;
    this.clock = new CompensatedSum(...clock);
    this.steps = steps;
    this.lastStep = lastStep ?? Infinity;
    this.repairs = { ...repairs };
    this.warnings = new Map(warnings);
    if (aboutBackend !== undefined) this.warnings.set('backend', aboutBackend);
  }
}
