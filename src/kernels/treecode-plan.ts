/** Neighbouring targets walk the tree together. The count is the same for every vector width, and so are the bits. */
export const TARGETS_IN_BATCH = 16;
export const MOST_TREE_ORDER = 16;

/** A cluster holds `count` sources from the `first`. Its children follow it, and `next` is the first cluster after them. */
export const CLUSTER = { centre: 0, radius: 3, first: 4, count: 5, next: 6, size: 7 } as const;

/** The outputs, as their derivatives along x, y and z. */
export const DERIVATIVES = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [2, 0, 0],
  [0, 2, 0],
  [0, 0, 2],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
] as const;

export const treeOutputs = (derivatives: number): number => [1, 4, 10][derivatives];

/** How many terms of a Taylor series have at most one derivative in z. The others are folded into them. */
export const treeTerms = (degree: number): number => (degree + 1) ** 2;

/** The sum of charge times exp(-screening r) / r over all sources but those at the target itself. */
export interface TreeSum {
  readonly screening: number;
  /** A cluster is summed by its series where its radius is below `theta` times its distance. */
  readonly theta: number;
  readonly order: number;
  /** The highest order of the derivatives that are summed too. */
  readonly derivatives: number;
  readonly clusters: Float64Array;
  /** x, y, z and the charge of each. */
  readonly sources: Float64Array;
  /** x, y and z of each. */
  readonly targets: Float64Array;
  /** Room for each cluster's terms, of degree `order + derivatives`, for each output. */
  readonly moments: Float64Array;
  /** A plane for each output. */
  readonly output: Float64Array;
}
