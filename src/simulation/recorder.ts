import { existsSync, rmSync } from 'node:fs';

import { onLeader } from '../core/team.js';
import type { Frames } from '../io/series/frames.js';
import { Claim, markOf } from '../io/series/ownership.js';
import type { Observer, Timing } from './observer.js';
import type { Simulation } from './simulation.js';

export type Row = readonly (number | string)[];

export interface SeriesWriter {
  /** Takes what `measure` gave. */
  record(measured: Row): unknown;
  close?(): void;
}

/** A series of files for one simulation, checked against it but not yet touched. */
export interface Series {
  /** What must be the same for this series to continue one on disk. */
  readonly content: unknown;
  /** The table, or the index of the frames. */
  readonly file?: string;
  readonly frames?: Frames;
  /** The part of a record that needs the fields, and so every rank: it writes a frame, or gives a row. */
  measure(): Row | Promise<Row>;
  /** Opens `file`, and drops from it what lies beyond the present step. Only rank 0 does. */
  open(): SeriesWriter | Promise<SeriesWriter>;
}

interface Session {
  readonly claim: Claim;
  readonly writer: SeriesWriter;
  readonly file: string | undefined;
  /** The step at which the series was begun, for as long as it is empty. */
  emptySince: number | undefined;
}

/** An observer that writes a series, continues its own after a restart, and leaves another run's alone. */
export class Recorder implements Observer {
  readonly at?: readonly number[];
  readonly every?: number;
  readonly everySteps?: number;
  readonly atEnd?: boolean;
  private readonly overwrite: boolean;
  private series: Series | undefined;
  /** On rank 0, which keeps the files. */
  private session: Session | undefined;

  /** @internal */
  constructor(
    readonly path: string,
    settings: Timing & { overwrite?: boolean },
    private readonly seriesFor: (simulation: Simulation) => Series,
  ) {
    ({ at: this.at, every: this.every, everySteps: this.everySteps, atEnd: this.atEnd } = settings);
    this.overwrite = settings.overwrite ?? false;
  }

  /** @internal Throws what `start` would about the options, and touches no file. */
  check(simulation: Simulation): void {
    this.seriesFor(simulation);
  }

  /** @internal For a caller that knows by other means that the files at the path are this run's. */
  adopt(simulation: Simulation): void {
    const claim = new Claim(this.path, simulation.progress.runId, this.seriesFor(simulation).content);
    onLeader(simulation.team, () => claim.stamp());
  }

  async start(simulation: Simulation): Promise<void> {
    const series = (this.series = this.seriesFor(simulation));
    if (simulation.team.rank > 0) return;
    const { file, frames } = series;
    const claim = new Claim(this.path, simulation.progress.runId, series.content);
    const existing = [
      ...(file !== undefined && existsSync(file) ? [file] : []),
      ...(frames?.steps().map((step) => frames.pathAt(step)) ?? []),
    ];
    claim.take(existing, this.overwrite);
    try {
      const writer = await series.open();
      frames?.removeAfter(simulation.steps);
      this.session = { claim, writer, file, emptySince: existing.length === 0 ? simulation.steps : undefined };
    } catch (error) {
      claim.release();
      throw error;
    }
  }

  async observe(): Promise<void> {
    const { series, session } = this;
    if (!series) return;
    session?.claim.confirm();
    if (session) session.emptySince = undefined;
    const measured = await series.measure();
    await session?.writer.record(measured);
  }

  finish(simulation: Simulation): void {
    const { session } = this;
    this.series = this.session = undefined;
    session?.claim.release();
    session?.writer.close?.();
    // A run that never began, as when another observer was refused, must not bar the next attempt.
    if (session?.emptySince !== simulation.steps) return;
    if (session.file !== undefined) rmSync(session.file, { force: true });
    rmSync(markOf(this.path), { force: true });
  }
}
