// What the main side knows and the page shows. Arrays are fetched apart, by the ids given here.
import type { BodyReport } from '../../geometry/mesh.js';
import type { Unit } from '../../geometry/units.js';
import type {
  FactorSummary,
  Forecast,
  LevelRecord,
  MemorySample,
  Progress,
} from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import type { Remedy, ShapeOptions } from './body.js';
import type { ResultKind } from './question.js';
import type { ResultState } from './results.js';

export type { BodyReport, Finding } from '../../geometry/mesh.js';
export type { Unit } from '../../geometry/units.js';
export type {
  FactorSummary,
  Forecast,
  LevelRecord,
  MemorySample,
  Phase,
  Progress,
} from '../../solver/report.js';
export type {
  Boundary,
  Fill,
  LocalRefinement,
  Medium,
  Plane,
  Settings,
} from '../../solver/settings.js';
export type { Bounds, Vector } from '../../geometry/vector.js';

/** Stands for a file that the user picked. A page never sees or sends a path that it may use. */
export type FileToken = string;

/** One file or shape of the body. */
export interface PartState {
  name: string;
  /** The name of its file, or the text of its shape. */
  source: string;
  regions: string[];
}

export interface BodyState {
  /** Changes with the geometry. */
  id: number;
  name: string;
  /** The unit of the file's coordinates; absent where it can no longer be changed. */
  unit?: Unit;
  /** Absent for an exact shape, and where the mesh file is no longer known. */
  options?: ShapeOptions;
  report: BodyReport;
  /** Empty where the body's files are no longer known. */
  parts: PartState[];
  isPainted: boolean;
}

/** The forecast for the present body and settings. */
export type ForecastState =
  | { status: 'none' | 'pending' }
  /** `id` changes with the refined surface. */
  | { status: 'ready'; id: number; forecast: Forecast }
  | { status: 'refused'; message: string; remedy?: Remedy };

/** A factorization under way. */
export interface RunState {
  id: number;
  seconds: number;
  secondsLeft: number;
  progress: Progress;
  /** Why it has started again. */
  again?: string;
  /** 0 to 1. */
  quadrature: number;
  /** The tree levels to come and gone, from the finest, and then 0 for the root; empty at first. */
  plannedLevels: number[];
  /** Those that have started. */
  levels: LevelRecord[];
  memory: MemorySample[];
  forecast: Forecast['forecast'];
}

export interface FactorizationState {
  id: number;
  settings: Settings;
  summary: FactorSummary;
  /** The body or a setting has changed since. It can still be solved, until it is replaced. */
  isOutOfDate: boolean;
}

/** A response that waits, or that runs if it is the first. */
export interface QueuedState {
  /** The id of its result. */
  key: string;
  name: string;
  fraction: number;
  /** One of the factorizations that are under way. */
  run?: RunState & { frequency: number };
}

/** Left unsaved by a run that crashed or was stopped. */
export interface RecoverableWork {
  id: string;
  name: string;
  /** The time of its last change, in milliseconds since 1970. */
  time: number;
  /** One that is in no project. */
  hasFactorization: boolean;
}

export interface AppState {
  /** Rises with each change. A page ignores a state older than the one that it has. */
  revision: number;
  /** `file` is the name, without its folder, of where Save would write. */
  project: { name: string; file?: string; isDirty: boolean };
  body?: BodyState;
  settings: Settings;
  jobForecast: ForecastState;
  run?: RunState;
  /** Why the last run failed, until the next one or a change of body. */
  runFailure?: string;
  factorization?: FactorizationState;
  results: ResultState[];
  queue: QueuedState[];
  /** What the next undo and redo would change. */
  history: { undo?: string; redo?: string };
  /** Changes with the forms. */
  pageId: number;
  /** Short work that the user waits for: reading, saving or a sweep of directions. */
  task?: { label: string; fraction?: number };
  recent: { token: FileToken; name: string; folder: string }[];
  /** The latest first. */
  recoverable: RecoverableWork[];
  /** Why the present work would not outlast a crash. */
  recoveryFailure?: string;
  /** A job comes with its source and its outputs. */
  examples: { id: string; name: string; description: string; isJob: boolean }[];
  resultKinds: (ResultKind & { kind: string })[];
  version: string;
  machine: { threads: number; memoryLimit: number };
}
