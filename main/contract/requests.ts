// Everything that a page can ask of the main side, through any door.
import * as z from 'zod';
import type { DisplayMesh, PatchMesh } from '../../solver/display/display-mesh.js';
import type { ProbeFields } from '../../solver/display/probe.js';
import type { TreeGeometry, TreeProgress } from '../../solver/display/tree-display.js';
import { shapeOptionsSchema, SURFACE_FORMATS } from './body.js';
import { directionSchema } from './directions.js';
import { settingsSchema } from './factorization.js';
import { resultNameSchema, sweepSchema, type FarFieldData } from './results.js';
import type { AppState, FileToken } from './state.js';
import { unitSchema } from './units.js';

export type { DisplayMesh, PatchMesh, TreeGeometry, TreeProgress };

const nothing = z.undefined();
const token = z.string().max(100);
const id = z.int().nonnegative();

export const requestSchemas = {
  getState: nothing,

  /** These three drop unsaved work without asking: the page asks first. */
  newProject: nothing,
  openExample: z.object({ id: z.string().max(100) }),
  /** A project replaces everything. A mesh replaces the body, and keeps the rest. */
  openFile: z.object({ token }),
  /** Without a token, to the project's own file. */
  save: z.object({ token: token.optional() }),

  setUnit: z.object({ unit: unitSchema }),
  /** Reads the mesh again, with these in place of its earlier options. */
  setShapeOptions: shapeOptionsSchema,
  setSettings: z.object({ settings: settingsSchema }),

  /** Resolves once the run has started. Its course and its end come as state. */
  factor: nothing,
  /** Stops the run or the task. */
  cancel: nothing,

  getBodyMesh: nothing,
  /** The patches of the present settings. */
  getRefinedMesh: nothing,
  exportSurface: z.object({ format: z.enum(SURFACE_FORMATS), isRefined: z.boolean() }),
  /** The patches of the factorization, which `probe` gives values on. */
  getFactoredMesh: nothing,
  getTreeGeometry: nothing,
  getTreeProgress: nothing,

  /** One plane wave, for dragging. */
  probe: z.object({ source: directionSchema }),
  sweep: sweepSchema,
  getResult: z.object({ id }),
  renameResult: z.object({ id, name: resultNameSchema }),
  deleteResult: z.object({ id }),
  exportCsv: z.object({ id }),
  /** The command lines for the present job, and for one result if given. */
  getCommand: z.object({ result: id.optional() }),
};

export interface BodyMesh extends DisplayMesh {
  /** Both ends of each open or non-manifold edge, from `origin`. */
  faultyEdges: Float32Array;
}

export interface Probe extends Omit<ProbeFields, 'amplitudes'> {
  /** The bistatic pattern, all round in azimuth at the elevation of the source. */
  pattern: FarFieldData;
}

export interface Replies {
  getState: AppState;
  newProject: undefined;
  openExample: undefined;
  openFile: undefined;
  save: undefined;
  setUnit: undefined;
  setShapeOptions: undefined;
  setSettings: undefined;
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
  sweep: { id: number };
  getResult: FarFieldData;
  renameResult: undefined;
  deleteResult: undefined;
  exportCsv: { name: string; bytes: Uint8Array };
  getCommand: { text: string };
}

export type RequestName = keyof typeof requestSchemas;
export type RequestOf<Name extends RequestName> = z.infer<(typeof requestSchemas)[Name]>;

/** `refused` is the user's to mend, and its message says how. */
export interface Failure {
  kind: 'refused' | 'cancelled' | 'fault';
  message: string;
}

export type Outcome<Reply = unknown> = { reply: Reply } | { failure: Failure };

/** What a menu or the system asks of the page. */
export type Command =
  | { name: 'new' | 'open' | 'import' | 'save' | 'saveAs' | 'exportCsv' | 'copyCommand' }
  | { name: 'factor' | 'cancel' | 'toggleTheme' }
  | { name: 'openFile'; token: FileToken };

export type AppEvent = { state: AppState } | { command: Command };
