export interface GmresResult {
  readonly solution: Float64Array;
  readonly converged: boolean;
  /** After each iteration, relative to the right-hand side. */
  readonly residuals: readonly number[];
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function addMultiple(to: Float64Array, factor: number, from: Float64Array): void {
  for (let k = 0; k < to.length; k++) to[k] += factor * from[k];
}

/** Saad and Schultz (1986), from a guess of zero and without restarts. `apply` returns a fresh array. */
export function gmres(
  apply: (vector: Float64Array) => Float64Array,
  right: Float64Array,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
): GmresResult {
  const solution = new Float64Array(right.length);
  const largest = right.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return { solution, converged: true, residuals: [] };
  const scaled = right.map((value) => value / largest);
  const norm = Math.sqrt(dot(scaled, scaled));
  const basis: Float64Array[] = [scaled.map((value) => value / norm)];
  const columns: number[][] = [];
  const rotations: { cos: number; sin: number }[] = [];
  const projected = [1];
  const residuals: number[] = [];
  for (let n = 0; n < maxIterations && Math.abs(projected[n]) > tolerance; n++) {
    const next = apply(basis[n]);
    const column = basis.map((vector) => {
      const overlap = dot(next, vector);
      addMultiple(next, -overlap, vector);
      return overlap;
    });
    const length = Math.sqrt(dot(next, next));
    basis.push(next.map((value) => value / length));
    rotations.forEach(({ cos, sin }, k) => {
      [column[k], column[k + 1]] = [cos * column[k] + sin * column[k + 1], cos * column[k + 1] - sin * column[k]];
    });
    const diagonal = Math.hypot(column[n], length);
    const [cos, sin] = [column[n] / diagonal, length / diagonal];
    rotations.push({ cos, sin });
    column[n] = diagonal;
    columns.push(column);
    projected.push(-sin * projected[n]);
    projected[n] *= cos;
    residuals.push(Math.abs(projected[n + 1]));
  }
  const converged = Math.abs(projected[columns.length]) <= tolerance;
  for (let n = columns.length - 1; n >= 0; n--) {
    const weight = projected[n] / columns[n][n];
    for (let k = 0; k < n; k++) projected[k] -= weight * columns[n][k];
    addMultiple(solution, weight * norm * largest, basis[n]);
  }
  return { solution, converged, residuals };
}
