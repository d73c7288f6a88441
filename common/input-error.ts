/** The setting that would mend a fault, by its key in a study. Each door has its own word for it. */
export interface SettingRemedy {
  setting:
    | 'unit'
    | 'fillHoles'
    | 'unite'
    | 'simplify'
    | 'mirror'
    | 'thicken'
    | 'outline'
    | 'velocityUnit'
    | 'velocityMesh';
  value?: string | number;
}

type Axis = 'x' | 'y' | 'z';

/** What a surface that cannot be solved may be meant as, and the changes that make it so. */
export interface Reading {
  /** Such as "a half model, cut by x = 0". */
  meaning: string;
  shape?: { mirror?: Axis[]; fillHoles?: true; unite?: true; thicken?: 'auto' };
  planes?: { axis: Axis; offset: number; side: 'above' | 'below'; condition: 'rigid' }[];
  baffle?: { axis: Axis; offset: number };
}

/** A faulty body has readings, the likeliest first. Each was tried, and leaves a body that can be solved. */
export type Remedy = SettingRemedy | { setting: 'body'; readings: Reading[] };

/** The input or the request is refused. The message is one line that names the cause. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    message: string,
    readonly remedy?: Remedy,
  ) {
    super(message);
  }
}

export type Refuse = (cause: string) => never;

/** Throws an `InputError` that reads "subject: cause." */
export function refuser(subject: string): Refuse {
  return (cause) => {
    throw new InputError(`${subject}: ${cause}.`);
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function remedyOf(error: unknown): Remedy | undefined {
  return error instanceof InputError ? error.remedy : undefined;
}
