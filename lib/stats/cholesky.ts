/** The lower-triangular L with L × Lᵀ = matrix, for a positive definite matrix given by its lower triangle. */
export function cholesky(matrix: readonly (readonly number[])[]): number[][] {
  const lower = matrix.map((): number[] => []);
  matrix.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = row[j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  });
  return lower;
}
