/** The setting that would mend a fault, by its key in a study. Each door has its own word for it. */
export interface Remedy {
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

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function remedyOf(error: unknown): Remedy | undefined {
  return error instanceof InputError ? error.remedy : undefined;
}
