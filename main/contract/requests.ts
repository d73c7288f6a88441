// Everything that a page can ask of the main side, through any door.
import * as z from 'zod';
import type { BodyMesh, DisplayMesh, PatchMesh } from '../../solver/display/display-mesh.js';
import type { ProbeFields } from '../../solver/display/probe.js';
import type { TreeGeometry, TreeProgress } from '../../solver/display/tree-display.js';
import type { CrossSections, Radiation } from '../../solver/field/radiation.js';
import type { Vector } from '../../geometry/vector.js';
import { shapeOptionsSchema, SURFACE_FORMATS, type Remedy } from './body.js';
import type { Check } from './check.js';
import { conventionSchema } from './convention.js';
import { directionSchema, type Direction } from './directions.js';
import { settingsSchema } from './factorization.js';
import { frequenciesSchema } from './frequency-range.js';
import type { Dataset } from './dataset.js';
import { FORMATS, requestSchema } from './study.js';
import { velocityFileSchema, type VelocityField } from './velocity-field.js';
import { questionSchema, type Excitation } from './question.js';
import { resultNameSchema, scanSchema, soundingSchema, type FarFieldData } from './results.js';
import { regionNameSchema, selectionSchema } from './painting.js';
import type { AppState, FileToken, Boundary, ImpedanceRow } from './state.js';
import { unitSchema } from './units.js';
import { TABLE_KINDS } from './material-values.js';
import { editSchema, tableSchema as table, type Forms } from './page.js';

export type { DisplayMesh, PatchMesh, TreeGeometry, TreeProgress };

const nothing = z.undefined();
const token = z.string().max(100);
const key = z.string().max(100);
const id = z.int().nonnegative();
/** Adds the column of errors. */
const errors = z.boolean().optional();

export const requestSchemas = {
  getState: nothing,

  /** These four drop unsaved work without asking: the page asks first. */
  newProject: nothing,
  restoreWork: z.object({ id: token }),
  openExample: z.object({ id: z.string().max(100) }),
  /** A project replaces everything. A mesh replaces the body, and keeps the rest. */
  openFile: z.object({ token }),
  isProject: z.object({ token }),
  /** Whether another program has written the project's own file. */
  isProjectReplaced: nothing,
  /** A further mesh file of the same body. */
  addFile: z.object({ token }),
  /** Without a token, to the project's own file. */
  save: z.object({ token: token.optional() }),
  /** Deletes work that was offered back. */
  discardWork: z.object({ id: token }),

  getPage: nothing,
  setPage: editSchema,
  undo: nothing,
  redo: nothing,

  setUnit: z.object({ unit: unitSchema }),
  /** Reads the mesh again, with these in place of its earlier options. */
  setShapeOptions: shapeOptionsSchema,
  setSettings: z.object({ settings: settingsSchema }),
  selectFaces: selectionSchema,
  paintRegion: selectionSchema.extend({ name: regionNameSchema }),
  readBoundaryTable: z.object({ token, convention: conventionSchema, kind: z.enum(TABLE_KINDS) }),
  /** The first release's name for it. */
  readImpedanceTable: z.object({ token, convention: conventionSchema }),

  /** Resolves once the run has started. Its course and its end come as state. */
  factor: nothing,
  /** Stops the task, or else the run, or else the response at work. */
  cancel: nothing,

  getBodyMesh: nothing,
  /** The patches of the present settings. */
  getRefinedMesh: nothing,
  exportSurface: z.object({ format: z.enum(SURFACE_FORMATS), isRefined: z.boolean() }),
  /** The patches of the factorization, which `probe` gives values on. */
  getFactoredMesh: nothing,
  getTreeGeometry: nothing,
  getTreeProgress: nothing,

  /** Unchecked, for dragging. */
  probe: soundingSchema,
  /** The same pattern, checked. Like `checkSlice`, it is cancelled by any other request. */
  checkProbe: soundingSchema,
  sweep: scanSchema,
  getResult: z.object({ id }),
  renameResult: z.object({ id, name: resultNameSchema }),
  deleteResult: z.object({ id }),
  exportCsv: z.object({ id, convention: conventionSchema.optional(), errors }),
  readSourceTable: table,
  /** The same without its warnings, as the first release gave it. */
  readSources: table,
  readPoints: table,
  readDirections: table,
  readVelocities: velocityFileSchema
    .omit({ file: true, mesh: true })
    .extend({ file: table, mesh: table.optional(), usual: conventionSchema }),
  readFrequencies: z.object({ text: z.string().max(100_000), bands: requestSchema.shape.bands }),
  getTotals: questionSchema,
  /** Unchecked. Cancels the one before it. */
  getSlice: questionSchema,
  checkSlice: questionSchema,
  exportAnswer: z.object({ question: questionSchema, format: z.enum(['csv', 'vtu']) }),
  /** Joins the queue, and resolves at the end. It solves only what a kept response of the same study lacks. */
  runResponse: requestSchema.omit({ settings: true }),
  resumeResponse: z.object({ key }),
  stopResponse: z.object({ key }),
  /** These two take a measured curve too. */
  renameResponse: z.object({ key, name: resultNameSchema }),
  deleteResponse: z.object({ key }),
  /** Puts its settings and its forms on screen. With a frequency, also factors the body there. */
  recallResponse: z.object({ key, frequency: settingsSchema.shape.frequency.optional() }),
  /** A curve from CSV or FRD. */
  addMeasured: table.extend({ convention: conventionSchema }),
  /** Copies the responses, the measured curves and the results of another project. */
  addFromProject: z.object({ token }),
  /** While it is unfinished, of the solved frequencies alone. */
  getResponse: z.object({ key, index: id }),
  exportResponse: z.object({
    key,
    index: id,
    format: z.enum(FORMATS),
    convention: conventionSchema,
    errors,
  }),
  /** The study file of a response, or of the present frequency with its results and `question`. */
  getStudy: z.object({
    key: key.optional(),
    question: questionSchema.optional(),
    convention: conventionSchema,
    errors,
  }),
  /** These two are the first release's, for a response that is the echo from one direction. */
  sweepFrequencies: z.object({ source: directionSchema, frequencies: frequenciesSchema }),
  exportFrequencySweep: z.object({ convention: conventionSchema, errors }),
  /** The command lines for the present job, and for one result if given. */
  getCommand: z.object({ result: id.optional(), convention: conventionSchema.optional(), errors }),
};

export interface Probe extends Omit<ProbeFields, 'amplitudes'> {
  /** The bistatic pattern, all round in azimuth at the elevation of the source, or else at 0°. */
  pattern: FarFieldData;
  warnings: string[];
}

/** Pressures are in Pa for e^(−iωt), as real and imaginary parts in turn. */
export interface SliceField {
  /** Columns and rows. */
  counts: [number, number];
  origin: Vector;
  /** In metres from `origin`, row by row. */
  positions: Float32Array;
  isVoid: Uint8Array;
  total: Float32Array;
  scattered: Float32Array;
  /** The pressure of 0 dB. Absent for a plane wave, whose levels are against itself. */
  reference: number | undefined;
  check: Check | undefined;
  warnings: string[];
}

type Totals =
  | { kind: 'crossSections'; crossSections: CrossSections[] }
  | ({
      kind: 'radiation';
      axis: Direction;
      radiationEfficiency?: number;
      radiationImpedance?: { region: string; re: number; im: number }[];
    } & Omit<Radiation, 'axis'>);

export interface Replies {
  getState: AppState;
  newProject: undefined;
  restoreWork: undefined;
  discardWork: undefined;
  openExample: undefined;
  openFile: undefined;
  isProject: boolean;
  isProjectReplaced: boolean;
  addFile: undefined;
  save: undefined;
  setUnit: undefined;
  setShapeOptions: undefined;
  setSettings: undefined;
  /** 1 per chosen triangle of the body. */
  selectFaces: Uint8Array;
  paintRegion: undefined;
  /** For e^(−iωt), as settings hold it. */
  readBoundaryTable: { boundary: Boundary; warnings: string[] };
  readImpedanceTable: ImpedanceRow[];
  factor: undefined;
  cancel: undefined;
  /** Its owners are the body's triangles. */
  getBodyMesh: BodyMesh;
  exportSurface: Uint8Array;
  getRefinedMesh: PatchMesh;
  getFactoredMesh: PatchMesh;
  /** Both are undefined unless a run has its tree. */
  getTreeGeometry: TreeGeometry | undefined;
  getTreeProgress: TreeProgress | undefined;
  /** Undefined when a later probe has overtaken it. */
  probe: Probe | undefined;
  checkProbe: Pick<Probe, 'pattern' | 'warnings'>;
  sweep: { id: number };
  getResult: FarFieldData;
  renameResult: undefined;
  deleteResult: undefined;
  exportCsv: { name: string; bytes: Uint8Array };
  readSourceTable: { sources: Replies['readSources']; warnings: string[] };
  readSources: Extract<Excitation, { kind: 'pointSources' }>['sources'];
  readPoints: Float64Array;
  readDirections: Direction[];
  readFrequencies: number[];
  getTotals: Totals & { check?: Check; warnings: string[] };
  getSlice: SliceField;
  checkSlice: SliceField;
  exportAnswer: { bytes: Uint8Array; check: Check | undefined; warnings: string[] };
  readVelocities: { field: VelocityField; notes: string[]; warnings: string[] };
  runResponse: undefined;
  resumeResponse: undefined;
  stopResponse: undefined;
  renameResponse: undefined;
  deleteResponse: undefined;
  recallResponse: undefined;
  addMeasured: undefined;
  addFromProject: undefined;
  getPage: Forms;
  setPage: undefined;
  undo: undefined;
  redo: undefined;
  getResponse: Dataset | undefined;
  exportResponse: { ending: string; bytes: Uint8Array };
  getStudy: string;
  sweepFrequencies: undefined;
  exportFrequencySweep: Uint8Array;
  getCommand: { text: string };
}

export type RequestName = keyof typeof requestSchemas;
export type RequestOf<Name extends RequestName> = z.infer<(typeof requestSchemas)[Name]>;

/** `refused` is the user's to mend, and its message says how. */
export interface Failure {
  kind: 'refused' | 'cancelled' | 'fault';
  message: string;
  remedy?: Remedy;
}

export type Outcome<Reply = unknown> = { reply: Reply } | { failure: Failure };

/** What a menu or the system asks of the page. */
export type Command =
  | {
      name:
        'new' | 'open' | 'import' | 'save' | 'saveAs' | 'exportCsv' | 'copyCommand' | 'saveStudy';
    }
  | { name: 'factor' | 'cancel' | 'toggleTheme' | 'undo' | 'redo' | 'report' }
  | { name: 'openFile'; token: FileToken };

export type AppEvent = { state: AppState } | { command: Command };
