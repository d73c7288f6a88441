// What a kind of boundary must say of itself. Its text, its form and its schema all come from this.
import type * as z from 'zod';
import { modulus, type Complex } from '../../common/complex.js';

/** A fluid at one frequency. Its density is over the medium's, and a loss is a positive imaginary part. */
export interface Filling {
  wavenumber: Complex;
  density: Complex;
  /** Where rigid walls have losses: δ_V, and (γ − 1) δ_T, in metres. */
  layers?: { viscous: number; thermal: number };
}

/** A boundary at one frequency. An impedance is ζ = Z/ρc. That of a sheet is the fall of the pressure across it, over ρc v. */
export type Condition =
  | { kind: 'soft' }
  | { kind: 'rigid' }
  | ({ kind: 'impedance' } & Complex)
  | ({ kind: 'sheet' } & Complex)
  | ({ kind: 'fluid' } & Filling);

/** The sound in the medium, in Hz, rad/m, kg/m³ and m/s. */
export interface Sound {
  frequency: number;
  wavenumber: number;
  density: number;
  soundSpeed: number;
  hasWallLosses?: boolean;
}

/** One number of a boundary. */
export interface Field {
  /** Where it lies in the value. Absent where the value is this number. */
  key?: string;
  /** What stands for it in the help. */
  symbol: string;
  label: string;
  unit?: string;
  /** It may be typed with a unit of this quantity. The form shows a length in millimetres. */
  quantity?: 'length' | 'speed' | 'density' | 'share' | 'modulus';
  /** It is zero when left out. */
  isOptional?: boolean;
}

export interface Wording {
  number: (value: number, digits?: number) => string;
  complex: (value: Complex) => string;
  /** The size and range of a table. */
  rows: (table: { frequency: number }[]) => string;
}

/** The quantities that a table file may hold. */
export const TABLE_KINDS = ['impedance', 'admittance', 'absorption', 'transfer'] as const;
export type TableKind = (typeof TABLE_KINDS)[number];

/** A boundary is written as the name of its kind, or as `{ name: value }`. A value that is a list is a table. */
export interface BoundaryKind<Written> {
  schema: z.ZodType<Written>;
  /** In the form's menu, and in a legend. */
  label: string;
  noun: string;
  hint?: string;
  synonyms?: string[];
  /** In the order of `name:A,B`. */
  fields: Field[];
  /** What the form starts from. Absent where the value is always a table. */
  start?: Written;
  /** What a file for its value holds, and the menu's entry for that. */
  table?: { holds: TableKind; label: string };
  /** Its value, or each row of it, is a complex number in the user's time convention. */
  isComplex?: boolean;
  isLossless?: boolean;
  /** Sound passes through it, so its condition is a fluid at every frequency. */
  holdsFluid?: boolean;
  /** Sound passes through it, and it says nothing of the fluid on either side. */
  isSheet?: boolean;
  /** It moves with the sound, as a solid or a shell. */
  isElastic?: boolean;
  conditionAt(written: Written, sound: Sound): Condition;
  /** Whether its reactance may be that of a spring, with little loss, at some frequency. */
  mayBeSpringy(written: Written): boolean;
  describe(written: Written, wording: Wording): string;
  /** Goes after the name of a region. */
  warning?(written: Written, sound: Sound): string | undefined;
}

export function impedanceWall({ re, im }: Complex): Condition {
  return modulus({ re, im }) === 0 ? { kind: 'soft' } : { kind: 'impedance', re, im };
}
