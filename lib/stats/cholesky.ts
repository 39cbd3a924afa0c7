/** A remainder this small is rounding: its variable is wholly explained by those before it. */
const NEGLIGIBLE = 1e-12;
const MISMATCH = 1e-6;

/**
 * The lower-triangular L with L × Lᵀ = matrix, for a correlation matrix given by its lower triangle.
 * A singular one, as from a correlation of 1, is fine. Null where no variables can have these correlations.
 */
export function cholesky(matrix: readonly (readonly number[])[]): number[][] | null {
  const lower = matrix.map((): number[] => []);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j ? rest < -MISMATCH : lower[j][j] === 0 && Math.abs(rest) > MISMATCH) return null;
      if (i === j) lower[i][j] = rest > NEGLIGIBLE ? Math.sqrt(rest) : 0;
      else lower[i][j] = lower[j][j] === 0 ? 0 : rest / lower[j][j];
    }
  }
  return lower;
}
