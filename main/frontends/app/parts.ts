// The files and shapes of a body, as the page lists them, and as one is added or removed.
import { basename, parse } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import type { Body } from '../../../geometry/mesh.js';
import { sourceName } from '../../../geometry/parts/read-parts.js';
import { regionsNamed } from '../../../geometry/region-groups.js';
import type { PartState } from '../../contract/state.js';
import { pathsOf, type KeptSource } from './kept-source.js';

function firstName({ source, placements }: KeptSource): string {
  return placements?.at(0)?.name ?? parse(sourceName(source)).name;
}

function isOfPart(region: string, part: string): boolean {
  return region === part || region.startsWith(`${part}.`);
}

/** A face on which two parts lie is listed under both. */
export function partsOf({ report }: Body, source: KeptSource): PartState[] {
  const names = report.regions.map(({ name }) => name);
  const paths = pathsOf(source);
  // One file stands in for all the parts of a project from the command line.
  const parts = (paths.length > 1 ? report.parts : undefined) ?? [
    { name: firstName(source), regions: names },
  ];
  return parts.map(({ name, regions }, at) => {
    // Its group follows the faces that were named since.
    const own = new Set([...regions, ...regionsNamed(report, name)]);
    for (const layer of report.layers ?? [])
      if (layer.names.some((each) => own.has(each))) own.add(layer.region);
    return {
      name,
      source: basename(paths[at]),
      regions: names.filter((region) => own.has(region) || isOfPart(region, name)),
    };
  });
}

/** In a body of several parts, a region is named after its part. Faces that the user named are not. */
export function joinedName(source: KeptSource, name: string): string {
  const isKept = !!source.others?.length || source.regions?.some((named) => named.name === name);
  return isKept ? name : `${firstName(source)}.${name}`;
}

export function sourceWithPart(source: KeptSource, path: string): KeptSource {
  const omit = source.omit?.map((name) => joinedName(source, name));
  return { ...source, omit, others: [...(source.others ?? []), path] };
}

export function sourceWithoutPart(body: Body, source: KeptSource, part: number): KeptSource {
  const names = partsOf(body, source).map(({ name }) => name);
  if (names.length < 2 || part >= names.length)
    throw new InputError('The body has no such part to spare.');
  const [first, ...others] = pathsOf(source).toSpliced(part, 1);
  // The regions of a lone part are no longer named after it.
  const prefix = others.length === 0 ? `${names[1 - part]}.` : '';
  return {
    ...source,
    source: first,
    others: others.length > 0 ? others : undefined,
    contents: source.contents?.toSpliced(part, 1),
    placements: source.placements?.toSpliced(part, 1),
    omit: source.omit
      ?.filter((name) => !isOfPart(name, names[part]))
      .map((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : name)),
  };
}
