/** The inverse of a matrix of a few dozen rows, by Gauss–Jordan elimination with row pivoting. */
export function invert(matrix: ArrayLike<number>[]): Float64Array[] {
  const size = matrix.length;
  const rows = matrix.map((entries, index) => {
    const row = new Float64Array(2 * size);
    row.set(entries);
    row[size + index] = 1;
    return row;
  });
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) best = row;
    }
    const pivot = rows[best].map((entry) => entry / rows[best][column]);
    rows[best] = rows[column];
    rows[column] = pivot;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[column];
      for (let entry = column; entry < 2 * size; entry++) row[entry] -= factor * pivot[entry];
    }
  }
  return rows.map((row) => row.slice(size));
}

/** A row vector times a matrix. */
export function rowTimes(row: ArrayLike<number>, matrix: Float64Array[]): Float64Array {
  const product = new Float64Array(matrix[0].length);
  for (let index = 0; index < matrix.length; index++) {
    const entries = matrix[index];
    const factor = row[index];
    for (let column = 0; column < product.length; column++)
      product[column] += factor * entries[column];
  }
  return product;
}
