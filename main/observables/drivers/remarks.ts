import { InputError } from '../../../common/input-error.js';
import { about, hasCoil, isPort, type Driver } from '../../contract/drivers.js';
import { formatFrequency } from '../../contract/format.js';
import { motorOf } from '../../contract/motor.js';
import { conesOf, portsOf, type Standing } from './cones.js';

/** A measured filter may stop short of the range by this share, since its frequencies are rounded. */
const ROUNDING = 1e-3;

/** Refuses drivers that do not fit the body, or the rising frequencies. */
export function driverRemarks(
  standing: Standing,
  drivers: Driver[],
  frequencies: number[],
): { notes: string[]; warnings: string[] } {
  const [notes, warnings]: string[][] = [[], []];
  const owners = new Map<string | undefined, Driver>();
  conesOf(standing, drivers).forEach(({ load, area, images, separate, hasBack }, at) => {
    const driver = drivers[at];
    const { count = 1, backVolume, sharesBack } = driver;
    const refusal = (sentence: string): InputError => new InputError(about(driver, sentence));
    for (const { region } of load.pistons ?? []) {
      const owner = owners.get(region);
      if (owner)
        throw refusal(
          `${JSON.stringify(owner.name)} moves the region ${JSON.stringify(region)} too.`,
        );
      owners.set(region, driver);
    }
    if (separate > 1 && driver.count === undefined)
      throw refusal(
        `Its regions are ${separate} pieces that lie side by side. Give count = ${separate} if each is such a ${isPort(driver) ? 'port' : 'driver'}, or count = 1 if they are one.`,
      );
    requireCovered(driver, frequencies);
    if (images > 1)
      notes.push(
        about(
          driver,
          `The mirrors make ${images} of it${hasCoil(driver) ? ', each with its own voltage and load' : ''}.`,
        ),
      );
    const hasVolume = (backVolume ?? sharesBack) !== undefined;
    if (hasBack && hasVolume)
      warnings.push(
        about(driver, 'The mesh has the air behind it, and its back volume is added to that.'),
      );
    if (!hasBack && !hasVolume)
      notes.push(
        about(
          driver,
          'Its back has no load but what its figures include. For a box, give backVolume, or add the face behind it to its regions.',
        ),
      );
    if (isPort(driver)) return;
    const motor = motorOf(driver, Math.abs(area) / (images * count));
    notes.push(...motor.notes);
    warnings.push(...motor.warnings);
  });
  return { notes, warnings: [...warnings, ...closedPorts(standing, new Set(owners.keys()))] };
}

/** Two meshes of one box touch at the cones and at the port, and each such face is a wall until it is opened. */
function closedPorts(standing: Standing, moved: Set<string | undefined>): string[] {
  const { body, settings } = standing;
  if (portsOf(standing).length > 0) return [];
  const named = new Set(settings.regionBoundaries?.map(({ region }) => region));
  return (body.report.layers ?? [])
    .filter(({ names }) => !names.some((name) => moved.has(name) || named.has(name)))
    .map(
      ({ region }) =>
        `Region ${JSON.stringify(region)}, where two parts touch, is a wall, and the body has no port. If it is one, give it the condition open, and else rigid.`,
    );
}

function requireCovered(driver: Driver, frequencies: number[]): void {
  const [lowest, highest] = [frequencies[0], frequencies[frequencies.length - 1]];
  for (const filter of driver.filters ?? []) {
    if (filter.kind !== 'measured') continue;
    const [[first], [last]] = [filter.rows[0], filter.rows[filter.rows.length - 1]];
    if (first > (1 + ROUNDING) * lowest || last < (1 - ROUNDING) * highest)
      throw new InputError(
        about(
          driver,
          `Its filter ${filter.name} covers ${formatFrequency(first)} to ${formatFrequency(last)}, and the study needs ${formatFrequency(lowest)} to ${formatFrequency(highest)}.`,
        ),
      );
  }
}
