// GMRES (Saad and Schultz, 1986) for several right-hand sides that share each product.
import type { ComplexArray } from '../../native/addon.js';
import {
  addMultiple,
  innerProduct,
  modulus,
  scaled,
  joined,
  norm,
  plus,
  split,
  times,
  type Complex,
} from '../../common/complex.js';

export interface Solved {
  solution: ComplexArray;
  /** The norm of what is left of the right-hand side. */
  residual: number;
}

/**
 * Solves B x = b for each b, where B is near the identity, until `isDone` holds or `mostSteps`
 * products have been taken. Each solution includes one last Richardson step, which is free.
 */
export function gmres(
  multiply: (vectors: ComplexArray) => ComplexArray,
  rightHandSides: ComplexArray[],
  isDone: (index: number, residual: number, solutionNorm: number) => boolean,
  mostSteps: number,
): Solved[] {
  const spaces = rightHandSides.map((vector) => new KrylovSpace(vector));
  for (let step = 0; step < mostSteps; step++) {
    const open = spaces.filter(
      (space, index) => space.residual > 0 && !isDone(index, space.residual, space.solutionNorm),
    );
    if (open.length === 0) break;
    const products = split(multiply(joined(open.map(({ newest }) => newest))), open.length);
    open.forEach((space, index) => space.extend(products[index]));
  }
  return spaces.map((space) => ({ solution: space.solution(), residual: space.residual }));
}

interface Rotation {
  cosine: number;
  sine: Complex;
}

/** An orthonormal basis, and the QR factors of its Hessenberg matrix by Givens rotations. */
class KrylovSpace {
  private readonly basis: ComplexArray[];
  private readonly columns: Complex[][] = [];
  private readonly rotations: Rotation[] = [];
  private readonly rotated: Complex[];

  constructor(rightHandSide: ComplexArray) {
    const size = norm(rightHandSide);
    this.basis = [rightHandSide.map((part) => part / (size || 1))];
    this.rotated = [{ re: size, im: 0 }];
  }

  get newest(): ComplexArray {
    return this.basis[this.basis.length - 1];
  }

  get residual(): number {
    return modulus(this.rotated[this.columns.length]);
  }

  get solutionNorm(): number {
    return Math.hypot(...this.weights().map(modulus));
  }

  /** `product` is B times the newest vector. */
  extend(product: ComplexArray): void {
    const column = this.basis.map((vector) => {
      const overlap = innerProduct(vector, product);
      addMultiple(product, negated(overlap), vector);
      return overlap;
    });
    const size = norm(product);
    this.basis.push(product.map((part) => part / (size || 1)));
    column.push({ re: size, im: 0 });
    this.rotations.forEach((rotation, row) => rotate(column, row, rotation));

    const row = this.columns.length;
    const pivot = modulus(column[row]);
    const length = Math.hypot(pivot, size) || 1;
    const phase = pivot > 0 ? scaled(column[row], 1 / pivot) : { re: 1, im: 0 };
    const rotation = { cosine: pivot / length, sine: scaled(phase, size / length) };
    this.rotated.push({ re: 0, im: 0 });
    for (const values of [column, this.rotated]) rotate(values, row, rotation);
    this.rotations.push(rotation);
    this.columns.push(column);
  }

  solution(): ComplexArray {
    const sum = new Float64Array(this.newest.length);
    this.weights().forEach((weight, index) => addMultiple(sum, weight, this.basis[index]));
    return sum;
  }

  /** The coordinates of the least-squares solution plus its residual, in the basis. */
  private weights(): Complex[] {
    const steps = this.columns.length;
    const solved = this.rotated.slice(0, steps);
    for (let row = steps - 1; row >= 0; row--) {
      const pivot = this.columns[row][row];
      solved[row] = scaled(times(solved[row], conjugate(pivot)), 1 / modulus(pivot) ** 2);
      for (let above = 0; above < row; above++)
        solved[above] = plus(solved[above], negated(times(this.columns[row][above], solved[row])));
    }
    const left = this.rotated.map((value, row) => (row === steps ? value : { re: 0, im: 0 }));
    for (let row = steps - 1; row >= 0; row--) {
      const { cosine, sine } = this.rotations[row];
      rotate(left, row, { cosine, sine: negated(sine) });
    }
    return left.map((value, row) => (row < steps ? plus(value, solved[row]) : value));
  }
}

function rotate(values: Complex[], row: number, { cosine, sine }: Rotation): void {
  const [upper, lower] = [values[row], values[row + 1]];
  values[row] = plus(scaled(upper, cosine), times(sine, lower));
  values[row + 1] = plus(scaled(lower, cosine), negated(times(conjugate(sine), upper)));
}

const conjugate = ({ re, im }: Complex): Complex => ({ re, im: -im });
const negated = (value: Complex): Complex => scaled(value, -1);
