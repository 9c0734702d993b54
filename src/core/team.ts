/**
 * The processes that share a run. Every rank must make the same calls in the same order, and gets the same result.
 * No result depends on how the data are shared out.
 */
export interface Team {
  readonly rank: number;
  readonly size: number;
  /** Replaces each value by its largest on any rank, as `Math.max` has it. Returns the list. */
  max<List extends number[] | Float64Array>(values: List): List;
  /** Replaces each whole number by its sum over the ranks. Returns the list. */
  sum<List extends number[] | Float64Array>(counts: List): List;
  /** The plain data of the lowest rank that has any. */
  first<Data>(data: Data | undefined): Data | undefined;
  /** Runs work on every rank. If it throws on any, it throws on all, wherever they are waiting within it. */
  together<Result>(work: () => Result): Result;
  /** The same, for work that gives a promise. */
  awaitTogether<Result>(work: () => Result | Promise<Result>): Promise<Result>;
}

/** The team of a run in one process. */
export const SOLO: Team = {
  rank: 0,
  size: 1,
  max: (values) => values,
  sum: (counts) => counts,
  first: (data) => data,
  together: (work) => work(),
  awaitTogether: async (work) => work(),
};

export function isTrueOnAny(team: Team, condition: boolean): boolean {
  return team.max([Number(condition)])[0] > 0;
}

/** Widens each range, from an entry of `lowest` to that of `highest`, to hold those of all ranks. */
export function widenRanges(team: Team, lowest: number[] | Float64Array, highest: number[] | Float64Array): void {
  if (team.size === 1) return;
  const bounds = team.max([...lowest.map((value) => -value), ...highest]);
  for (let n = 0; n < lowest.length; n++) [lowest[n], highest[n]] = [-bounds[n], bounds[lowest.length + n]];
}

/** Does work on rank 0 alone, such as changing a folder. All ranks get its result, which is plain data, or its error. */
export function onLeader<Data>(team: Team, work: () => Data): Data {
  return team.together(() => team.first(team.rank === 0 ? work() : undefined)) as Data;
}

/** The same, for work that gives a promise and no result. */
export async function awaitLeader(team: Team, work: () => unknown): Promise<void> {
  await team.awaitTogether(() => (team.rank === 0 ? work() : undefined));
}
