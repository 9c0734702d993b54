import { InvalidArgumentError } from 'commander';

import type { Observer } from '../simulation/observer.js';

const SECONDS_IN: Readonly<Record<string, number>> = { d: 86_400, h: 3600, m: 60, s: 1, '': 1 };

/** Seconds from `90`, `30m`, `1h30m`, or as Slurm prints a time: `59:30`, `01:30:00`, `2-12:00:00`. */
export function parseWallTime(text: string): number {
  const clock = /^(?:(?:(\d+)-)?(\d+):)?(\d+):([0-5]\d)$/.exec(text);
  const spelt = clock ? ['d', 'h', 'm', 's'].map((unit, place) => `${clock.at(place + 1) ?? 0}${unit}`).join('') : text;
  const isValid = /^((\d*\.)?\d+|((\d*\.)?\d+[dhms])+)$/.test(spelt);
  const terms = isValid ? [...spelt.matchAll(/([\d.]+)([dhms]?)/g)] : [];
  const seconds = terms.reduce((sum, [, count, unit]) => sum + Number(count) * SECONDS_IN[unit], 0);
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError('Give a positive time, as in 90 (seconds), 30m, 2h or 01:30:00.');
}

/** Counts from the start of the process, as a scheduler does. One step is always taken, so that resuming gets on. */
export function wallTimeLimit(seconds: number, stop: () => void): Observer {
  let firstStep = 0;
  return {
    start: ({ steps }) => (firstStep = steps),
    observe({ steps }) {
      if (steps > firstStep && process.uptime() >= seconds) stop();
    },
  };
}
