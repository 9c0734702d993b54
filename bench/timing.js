/**
 * The seconds that some work takes: by the wall, or by the processor where that is less, as it is for one thread on a busy
 * machine.
 */
export function secondsOf(work) {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  work();
  const { user, system } = process.cpuUsage(usage);
  return Math.min((performance.now() - start) / 1e3, (user + system) / 1e6);
}

/**
 * The best time of each contender, in seconds. They take turns, so that a slow spell of the machine hits all alike.
 * A contender is a function that does its work once.
 */
export function bestTimes(contenders, rounds) {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((work, index) => (best[index] = Math.min(best[index], secondsOf(work))));
  }
  return best;
}

/** Prints a table, and hands it to bench/index.js if that started this process. */
export function printTable(header, rows) {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  for (const row of cells)
    console.log(row.map((cell, n) => (n ? cell.padStart(widths[n]) : cell.padEnd(widths[n]))).join('  '));
  const numberOrText = (cell) => (cell.trim() !== '' && Number.isFinite(Number(cell)) ? Number(cell) : cell.trim());
  process.send?.({ columns: cells[0], rows: cells.slice(1).map((row) => row.map(numberOrText)) });
}
