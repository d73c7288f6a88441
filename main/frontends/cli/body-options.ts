import { Option, type Command } from 'commander';
import * as z from 'zod';
import { InputError } from '../../../common/input-error.js';
import type { Body } from '../../../geometry/mesh.js';
import { UNITS, type Unit } from '../../../geometry/units.js';
import { creaseText, inMetres, lengthText, pointText, type Length } from '../../contract/values.js';
import type { BodySource, Engine } from '../../engine/engine.js';
import { choiceOption, checked, firstGiven, repeatedOption, valueOption } from './options.js';
import { namedRegionText } from '../../contract/named-region-text.js';
import { mirrorText } from '../../contract/material-values.js';
import { shapeOptionsSchema } from '../../contract/body.js';
import type { Turn } from '../../contract/placement.js';
import { copiesText, turnsText } from '../../contract/placement-text.js';

/** `others` follow the first file on the command line. */
export interface BodyOptions extends Omit<
  BodySource,
  'source' | 'simplify' | 'thicken' | 'regions'
> {
  simplify?: Length;
  thicken?: Length | 'auto';
  region?: BodySource['regions'];
}

export function bodyOptions(): Option[] {
  return [
    choiceOption(
      '--unit <unit>',
      "the unit of the body's coordinates (default: the file's own, else m)",
      UNITS,
    ),
    new Option(
      '--rotate <axis=degrees>',
      'turn the body about an axis through the origin; repeatable',
    ).argParser((text, earlier: Turn[] | undefined) => [
      ...(earlier ?? []),
      ...checked(turnsText, text, `--rotate ${text}`),
    ]),
    valueOption('--move <x,y,z>', 'then move it; in metres, unless it has a unit', pointText),
    valueOption(
      '--copies <n:x,y,z>',
      'then make it n in all, each that far from the last',
      copiesText,
    ),
    new Option('--fill-holes', 'close the holes in the surface'),
    new Option('--unite', 'join bodies that overlap'),
    valueOption(
      '--smooth <crease-degrees>',
      'fit curved patches to the facets, and keep creases above this angle',
      creaseText,
    ),
    valueOption(
      '--simplify <length>',
      "coarsen the mesh within this deviation, such as 0.5mm; a bare number is in the body's unit",
      lengthText,
    ),
    valueOption(
      '--mirror <x[,y[,z]]>',
      'the file is a half, a quarter or an eighth, cut by these coordinate planes',
      mirrorText,
    ),
    new Option('--thicken <length>', 'give open sheets this thickness, or auto').argParser(
      (text) =>
        text.toLowerCase() === 'auto' ? 'auto' : checked(lengthText, text, `--thicken ${text}`),
    ),
    new Option('--outline <name>', 'the fish to take from a file of several outlines'),
    repeatedOption('--omit <region>', 'leave this region out of the mesh', z.string()),
    repeatedOption(
      '--region <name=face:N|at:X,Y,Z>',
      'name a CAD face by the number that inspect lists, or the smooth face nearest a point in metres',
      namedRegionText,
    ),
  ];
}

export async function sourceFrom(
  engine: Engine,
  source: string,
  { unit, simplify, thicken, region, others, ...options }: BodyOptions,
  signal: AbortSignal,
): Promise<BodySource> {
  // Only a first reading tells the file's own unit.
  const ownUnit = async (): Promise<Unit> =>
    (await engine.loadBody({ source, outline: options.outline }, signal)).report.fileUnit ?? 'm';
  const metres = async (length: Length): Promise<number> =>
    inMetres(length, length.unit ?? unit ?? (await ownUnit()));
  return {
    source,
    unit,
    // The schema leaves out the command's other options.
    ...shapeOptionsSchema.parse(options),
    regions: region,
    others: others?.length ? others : undefined,
    simplify: simplify && (await metres(simplify)),
    thicken: typeof thicken === 'object' ? await metres(thicken) : thicken,
  };
}

export async function bodyFrom(
  engine: Engine,
  source: string,
  options: BodyOptions,
  signal: AbortSignal,
): Promise<Body> {
  return engine.loadBody(await sourceFrom(engine, source, options, signal), signal);
}

export function refuseForProject(command: Command, options: Option[]): void {
  const flag = firstGiven(command, options);
  if (flag)
    throw new InputError(`${flag} is for a body; a project is already in metres and refined.`);
}
