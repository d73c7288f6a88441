import { Option, type Command } from 'commander';
import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import { UNITS, type Unit } from '../../geometry/units.js';
import { creaseText, inMetres, lengthText, type Length } from '../contract/values.js';
import type { BodySource, Engine } from '../engine.js';
import { firstGiven, valueOption } from './options.js';

export interface BodyOptions {
  unit?: Unit;
  fillHoles?: boolean;
  unite?: boolean;
  smooth?: number;
  simplify?: Length;
}

export function bodyOptions(): Option[] {
  return [
    new Option(
      '--unit <unit>',
      "the unit of the body's coordinates (default: the file's own, else m)",
    ).choices(UNITS),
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
  ];
}

export async function sourceFrom(
  engine: Engine,
  source: string,
  { unit, fillHoles, unite, smooth, simplify }: BodyOptions,
  signal: AbortSignal,
): Promise<BodySource> {
  // Only a first reading tells the file's own unit.
  const ownUnit = async (): Promise<Unit> =>
    (await engine.loadBody({ source }, signal)).report.fileUnit ?? 'm';
  const metres = simplify && inMetres(simplify, simplify.unit ?? unit ?? (await ownUnit()));
  return { source, unit, fillHoles, unite, smooth, simplify: metres };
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
