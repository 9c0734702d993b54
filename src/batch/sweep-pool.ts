import { messageOf } from '../core/errors.js';
import type { FinishedRun, FailedRun } from './sweep-results.js';
import type { Task } from './sweep-worker.js';

/**
 * Runs the tasks on worker threads, and awaits `record` for each as it ends. A worker that dies fails its own task and
 * is replaced. An abort, or a throw from `record`, ends the tasks under way without recording them.
 */
export async function runOnPool(
  tasks: readonly Task[],
  workers: number,
  record: (index: number, outcome: FinishedRun | FailedRun) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const { Piscina } = await import('piscina');
  signal?.throwIfAborted();
  const filename = new URL('sweep-worker.js', import.meta.url).href;
  const size = Math.min(workers, tasks.length);
  // Without atomics an idle worker still passes on what it printed.
  const pool = new Piscina<Task, FinishedRun | FailedRun>({
    filename,
    minThreads: size,
    maxThreads: size,
    atomics: 'disabled',
  });
  // An idle worker may die of what a finished run left behind. That loses no result.
  pool.on('error', () => undefined);

  let stopped: { reason: unknown; closing: Promise<void> } | undefined;
  const stop = (reason: unknown): void => {
    stopped ??= { reason, closing: pool.destroy() };
  };
  const onAbort = (): void => stop(signal?.reason);
  signal?.addEventListener('abort', onAbort);

  const queue = tasks.entries();
  const lane = async (): Promise<void> => {
    for (const [index, task] of queue) {
      if (stopped) return;
      const outcome = await pool.run(task).catch((error: unknown): FailedRun | undefined => {
        const message = `The run ended its worker: ${messageOf(error)}`;
        return stopped ? undefined : { status: 'failed', error: { code: 'CRASHED', message } };
      });
      if (outcome) await record(index, outcome).catch(stop);
    }
  };
  // Two lanes for each worker keep a task waiting while a result is recorded.
  await Promise.all(Array.from({ length: 2 * size }, lane));
  signal?.removeEventListener('abort', onAbort);
  await (stopped?.closing ?? pool.destroy());
  if (stopped) throw stopped.reason;
}
