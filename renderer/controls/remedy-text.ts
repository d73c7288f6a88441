import type { Remedy } from '../../main/contract/body.js';

const controls: Record<Remedy['setting'], string> = {
  body: 'the remedies in the Body step',
  unit: '“Unit of the file” in the Body step',
  fillHoles: '“Fill holes” in the Body step',
  unite: '“Unite overlapping bodies” in the Body step',
  simplify: '“Simplify within” in the Body step',
  mirror: '“Mirror” in the Body step',
  thicken: '“Thicken sheets” in the Body step',
  outline: '“Outline” in the Body step',
  velocityUnit: '“Unit of the velocities” in the Solve step',
  velocityMesh: '“Structural mesh…” in the Solve step',
};

/** A message, and the control that would mend its fault. */
export function withControl({ message, remedy }: { message: string; remedy?: Remedy }): string {
  return remedy ? `${message} See ${controls[remedy.setting]}.` : message;
}
