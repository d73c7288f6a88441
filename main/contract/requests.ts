// Everything that a page can ask of the main side, through any door.
import * as z from 'zod';
import type { BodyMesh, DisplayMesh, PatchMesh } from '../../solver/display/display-mesh.js';
import type { TreeGeometry, TreeProgress } from '../../solver/display/tree-display.js';
import type { Vector } from '../../geometry/vector.js';
import { shapeOptionsSchema, SURFACE_FORMATS, type Remedy } from './body.js';
import type { Check } from './check.js';
import { conventionSchema } from './convention.js';
import type { Direction } from './directions.js';
import { datasetSchema, type Dataset } from './dataset.js';
import { driversSchema } from './drivers.js';
import type { Filter } from './filters.js';
import { FORMATS, requestSchema } from './study.js';
import {
  modeFileSchema,
  velocityFileSchema,
  type ModeSet,
  type VelocityField,
} from './velocity-field.js';
import { questionSchema, type Excitation } from './question.js';
import { baffleSchema } from './factorization.js';
import type { ListedSpace, SpaceCut } from './space-text.js';
import { resultNameSchema } from './results.js';
import { regionNameSchema, selectionSchema } from './painting.js';
import type { AppState, FileToken, Boundary, BodyReport } from './state.js';
import { unitSchema } from './units.js';
import { TABLE_KINDS } from './material-values.js';
import { editSchema, tableSchema as table, type Forms } from './page.js';

export type { DisplayMesh, PatchMesh, TreeGeometry, TreeProgress };

const nothing = z.undefined();
const token = z.string().max(100);
/** Of a result. */
const id = z.string().max(100);
/** Of one of its outputs. */
const index = z.int().nonnegative();
/** Adds the column of errors. */
const errors = z.boolean().optional();
/** That of a result, or else that of the present settings with `question`. */
const study = z.object({
  id: id.optional(),
  question: questionSchema.optional(),
  convention: conventionSchema,
  errors,
  /** Names no folder. */
  isPortable: z.boolean().optional(),
});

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
  /** A further part, from its `shape:` text. */
  addShape: z.object({ text: z.string().max(1000) }),
  removePart: z.object({ part: z.int().nonnegative() }),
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
  selectFaces: selectionSchema,
  paintRegion: selectionSchema.extend({ name: regionNameSchema }),
  readBoundaryTable: z.object({ token, convention: conventionSchema, kind: z.enum(TABLE_KINDS) }),

  /** Resolves once the run has started. Its course and its end come as state. */
  factor: nothing,
  /** Stops the task, or else the run, or else the response at work. */
  cancel: nothing,

  /** With the present settings. None for a plain solid. */
  getSpaces: nothing,
  getSpaceCut: baffleSchema,
  getBodyMesh: nothing,
  /** The patches of the present settings. */
  getRefinedMesh: nothing,
  exportSurface: z.object({ format: z.enum(SURFACE_FORMATS), isRefined: z.boolean() }),
  /** The patches of the factorization, which `probe` gives values on. */
  getFactoredMesh: nothing,
  getTreeGeometry: nothing,
  getTreeProgress: nothing,

  /** Unchecked, for dragging. */
  probe: questionSchema,
  /** The same pattern, checked. Like `checkSlice`, it is cancelled by any other request. */
  checkProbe: questionSchema,
  readSourceTable: table,
  readPoints: table,
  readDirections: table,
  readVelocities: velocityFileSchema
    .omit({ file: true, mesh: true })
    .extend({ file: table, mesh: table.optional(), usual: conventionSchema }),
  readModes: modeFileSchema
    .omit({ file: true, mesh: true })
    .extend({ file: table, mesh: table.optional() }),
  /** An FRD file or a table, as a filter. */
  readFilter: table,
  /** On the present body. Refuses drivers that a run would refuse. */
  checkDrivers: z.object({ drivers: driversSchema }),
  readFrequencies: z.object({ text: z.string().max(100_000), bands: requestSchema.shape.bands }),
  /** Unchecked. Cancels the one before it. */
  getSlice: questionSchema,
  checkSlice: questionSchema,

  /** Adds a result, from the present factors. */
  computeResult: questionSchema,
  /** Joins the queue, and resolves at the end. It solves only what the results of the same job lack. */
  runResponse: requestSchema.omit({ settings: true }),
  resumeResult: z.object({ id }),
  stopResult: z.object({ id }),
  renameResult: z.object({ id, name: resultNameSchema }),
  deleteResult: z.object({ id }),
  /** Puts its body, its settings and its forms on screen. With `isFollowing`, it then follows its drivers there. */
  recallResult: z.object({ id, isFollowing: z.boolean().optional() }),
  /** A curve from CSV or FRD. */
  addMeasured: table.extend({ convention: conventionSchema }),
  /** Copies the results of another project. */
  addFromProject: z.object({ token }),
  /** While it is unfinished, of the solved frequencies alone. */
  /** With `mayPreview`, an unfinished response gives its rough shape. */
  getDataset: z.object({ id, index, mayPreview: z.boolean().optional() }),
  /** That of a result, or else the present one. */
  getBodyOf: z.object({ id: id.optional() }),
  exportResult: z.object({
    id,
    index,
    format: z.enum(FORMATS),
    convention: conventionSchema,
    errors,
  }),
  /** Values that the page has derived, as CSV. */
  exportCurves: z.object({ name: z.string().max(1000), dataset: datasetSchema }),
  getStudy: study,
  getCommand: study,
};

export interface Probe {
  /** The total pressure in Pa or, on a soft body, the normal velocity times ρc. */
  quantity: 'pressure' | 'velocity';
  /** For e^(−iωt): real and imaginary parts in turn, for each vertex of the patches' display mesh. */
  surface: Float32Array;
  /** Likewise the normal velocity times ρc, where the body has a structure. */
  motion?: Float32Array;
  /** The pressure of 0 dB. Absent for a plane wave. */
  reference?: number;
  /** Absent for an interior. */
  pattern?: Dataset;
  warnings: string[];
}

export interface Download {
  name: string;
  bytes: Uint8Array;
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

interface Answers {
  getState: AppState;
  isProject: boolean;
  isProjectReplaced: boolean;
  /** 1 per chosen triangle of the body. */
  selectFaces: Uint8Array;
  /** For e^(−iωt), as settings hold it. */
  readBoundaryTable: { boundary: Boundary; warnings: string[] };
  getSpaces: ListedSpace[];
  getSpaceCut: SpaceCut;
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
  checkProbe: Dataset;
  readSourceTable: {
    sources: Extract<Excitation, { kind: 'pointSources' }>['sources'];
    warnings: string[];
  };
  readPoints: Float64Array;
  readDirections: Direction[];
  readFilter: { filter: Filter; warnings: string[] };
  checkDrivers: { notes: string[]; warnings: string[] };
  readFrequencies: number[];
  getSlice: SliceField;
  checkSlice: SliceField;
  readVelocities: { field: VelocityField; notes: string[]; warnings: string[] };
  readModes: ModeSet;
  computeResult: { id: string };
  getPage: Forms;
  getDataset: Dataset | undefined;
  getBodyOf: { report: BodyReport; mesh: BodyMesh } | undefined;
  exportResult: Download;
  exportCurves: Download;
  getStudy: { name: string; text: string };
  getCommand: string;
}

export type RequestName = keyof typeof requestSchemas;
/** A request that `Answers` does not list has no reply. */
export type Replies = Answers & Record<Exclude<RequestName, keyof Answers>, undefined>;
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
