// Keeps two processes from working in one folder. Node has no system lock, and network file systems often lack one.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

import { SharpwaveError } from '../core/errors.js';
import { positiveInteger, z } from '../core/options.js';
import { changing, parseJson, readIfPresent, systemCode } from '../io/files.js';

const MILLISECONDS_BETWEEN_TOUCHES = 10_000;
/** A process on another machine cannot be asked whether it lives. It is taken for dead after this long a silence. */
const MINUTES_OF_SILENCE = 10;

const holderSchema = z.object({ pid: positiveInteger, host: z.string() });

function holderOf(path: string): z.output<typeof holderSchema> | undefined {
  return holderSchema.safeParse(parseJson(readIfPresent(path))).data;
}

/** A rank that outlives its launcher stays listed until init collects it, and in a container that may be never. */
function isZombie(pid: number): boolean {
  try {
    return /^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

function isAlive(pid: number): boolean {
  try {
    return !isZombie(pid) && process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}

function isAbandoned(path: string): boolean {
  const holder = holderOf(path);
  const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (touched === undefined) return false;
  const silentSeconds = (Date.now() - touched) / 1000;
  if (holder?.host !== hostname()) return silentSeconds > 60 * MINUTES_OF_SILENCE;
  // A restarted container gives out the same process id again.
  return holder.pid === process.pid ? silentSeconds > process.uptime() : !isAlive(holder.pid);
}

function create(path: string, content: string): boolean {
  try {
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    rmSync(path, { force: true });
    throw error;
  }
}

/** Of several that find the lock abandoned, only the one that creates its successor may replace it. */
function takeOver(path: string, content: string): boolean {
  const successor = `${path}.next`;
  if (!isAbandoned(path)) return false;
  if (isAbandoned(successor)) rmSync(successor, { force: true });
  if (!create(successor, content)) return false;
  const isStillAbandoned = isAbandoned(path);
  if (isStillAbandoned) renameSync(successor, path);
  else rmSync(successor);
  return isStillAbandoned;
}

/** Creates the folder and locks it, or throws `BUSY`. Gives the function that unlocks it. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, 'run.lock');
  const content = `${JSON.stringify({ pid: process.pid, host: hostname() })}\n`;
  const isOurs = changing(folder, () => {
    mkdirSync(folder, { recursive: true });
    return create(path, content) || takeOver(path, content);
  });
  if (!isOurs) {
    const holder = holderOf(path);
    const cause = `Another run is working in '${folder}'${holder ? ` (process ${holder.pid} on ${holder.host})` : ''}.`;
    throw new SharpwaveError(
      'BUSY',
      `${cause} Wait for it or choose another folder. If it has died, delete '${path}'.`,
    );
  }

  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // A folder that has gone is reported by the next write of results, with a better message.
    }
  }, MILLISECONDS_BETWEEN_TOUCHES).unref();
  return () => {
    clearInterval(heartbeat);
    if (readIfPresent(path) === content) rmSync(path, { force: true });
  };
}
