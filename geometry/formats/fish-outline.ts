// The outlines of the Kirchhoff-ray model: as echoSMs keeps them in TOML, or the same columns as CSV.
import Papa from 'papaparse';
import { parse, TomlError } from 'smol-toml';
import { InputError } from '../../common/input-error.js';
import { mergeMeshes } from '../merge-meshes.js';
import { outlineMesh, type Station } from '../shapes/outline.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { decodeName } from './text-encoding.js';
import { splitMesh } from '../planes/split-mesh.js';

/** By region, the tags of its columns. KRMr calls the fish's body `fb`. */
const PARTS = { body: ['b', 'fb'], swimbladder: ['sb'] };
const MOST_BYTES = 20e6;
const NAMES_LISTED = 8;

/** By name in lower case. NaN stands for what is not a number. */
type Columns = Map<string, number[]>;

export const fishOutline: MeshFormat = {
  name: 'fish outline',
  recognises: ({ head }) => /(?:^|[\s,;"])x_(?:f?b|sb)"?\s*[=,;\t]/.test(head),
  read(file: MeshFile): FileMesh {
    if (file.text.length > MOST_BYTES)
      throw new InputError(`${file.name}: a file of outlines may have at most 20 MB.`);
    const text = decodeName(file.text).replace(/\r+\n?/g, '\n');
    const columns = /^\s*"?x_(?:f?b|sb)"?\s*=/im.test(text)
      ? tomlColumns(file, text)
      : tableColumns(file, text);
    const parts = Object.entries(PARTS).flatMap(([name, tags]) => {
      const tag = tags.find((each) => columns.get(`x_${each}`)?.length);
      return tag ? { name, stations: stationsOf(file.name, columns, tag) } : [];
    });
    if (parts.length === 0) throw new InputError(`${file.name}: the outline has no stations.`);
    const regionNames = parts.map(({ name }) => name);
    const whole = mergeMeshes(
      parts.map(({ stations }, region) => outlineMesh(stations, region, regionNames)),
    );
    // An outline is the same on both sides, so half of it is factored.
    return { ...splitMesh(whole, { axis: 1, offset: 0, sign: 1 }).front, mirrors: ['y'] };
  },
};

function tomlColumns({ name, outline }: MeshFile, text: string): Columns {
  let whole: Record<string, unknown>;
  try {
    whole = parse(text);
  } catch (error) {
    throw error instanceof TomlError
      ? new InputError(`${name}, line ${error.line}: this is not TOML.`)
      : error;
  }
  const shapes = [whole.shape ?? whole].flat() as Record<string, unknown>[];
  const chosen =
    outline === undefined
      ? shapes
      : shapes.filter((shape) => String(shape.name).toLowerCase() === outline.toLowerCase());
  if (chosen.length !== 1) {
    const names = `${shapes
      .slice(0, NAMES_LISTED)
      .map((shape) => JSON.stringify(shape.name))
      .join(', ')}${shapes.length > NAMES_LISTED ? ' and more' : ''}`;
    throw new InputError(
      `${name} has ${outline === undefined ? 'several outlines' : `no outline ${JSON.stringify(outline)}, but`}: ${names}.`,
      { setting: 'outline', value: String(shapes.at(0)?.name) },
    );
  }
  return new Map(
    Object.entries(chosen[0]).flatMap(([key, values]): [string, number[]][] =>
      Array.isArray(values)
        ? [[key.toLowerCase(), values.map((value) => (typeof value === 'number' ? value : NaN))]]
        : [],
    ),
  );
}

/** The bladder has fewer stations than the body, so its cells are empty or NA in the other rows. */
function tableColumns({ name }: MeshFile, text: string): Columns {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => /(?:^|[\s,;"])x_(?:f?b|sb)"?\s*[,;\t]/i.test(line));
  const delimiter = /[;\t]/.exec(lines[first])?.[0] ?? ',';
  const [header, ...rows] = Papa.parse<string[]>(lines.slice(first).join('\n'), {
    delimiter,
    comments: '#',
    skipEmptyLines: 'greedy',
  }).data;
  if (rows.some((row) => row.slice(header.length).some((cell) => cell.trim())))
    throw new InputError(`${name}: a row has more values than there are columns.`);
  return new Map(
    header.map((title, column) => [
      title.trim().toLowerCase(),
      rows
        .map((row) => (row.at(column) ?? '').trim())
        .filter((cell) => !/^(?:nan?)?$/i.test(cell))
        .map((cell) => Number(delimiter === ',' ? cell : cell.replace(',', '.'))),
    ]),
  );
}

function stationsOf(name: string, columns: Columns, tag: string): Station[] {
  const refuse = (cause: string): never => {
    throw new InputError(`${name}: ${cause}.`);
  };
  const titles = [`x_${tag}`, `w_${tag}`, `z_${tag}U`, `z_${tag}L`];
  const [along, widths, uppers, lowers] = titles.map((title) => {
    const values = columns.get(title.toLowerCase()) ?? refuse(`the outline has no ${title}`);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) refuse(`value ${bad + 1} of ${title} is not a finite number`);
    if (values.length !== columns.get(titles[0])?.length)
      refuse(`${title} and ${titles[0]} differ in length`);
    return values;
  });
  if (along.length < 3) refuse(`${titles[0]} needs three stations at least`);
  const order = Math.sign(along[along.length - 1] - along[0]);
  const stations = along.map((x, at) => {
    if (at > 0 && !(order * (x - along[at - 1]) > 0))
      refuse(`${titles[0]} does not run one way at its value ${at + 1}`);
    if (widths[at] < 0 || uppers[at] < lowers[at])
      refuse(
        `at ${titles[0]} = ${x} the width is negative, or the upper curve lies under the lower`,
      );
    // The file counts from the snout toward the tail, and our fish looks toward +x.
    return { x: 0 - x, width: widths[at], upper: uppers[at], lower: lowers[at] };
  });
  const isFull = stations.map(({ width, upper, lower }) => width > 0 && upper > lower);
  const [start, end] = [isFull.indexOf(true), isFull.lastIndexOf(true)];
  if (start < 0) refuse(`the outline of ${titles[0]} has no volume`);
  if (isFull.slice(start, end).includes(false))
    refuse(
      `the outline is pinched to nothing at ${titles[0]} = ${along[isFull.indexOf(false, start)]}`,
    );
  return stations.slice(Math.max(start - 1, 0), end + 2).sort((a, b) => a.x - b.x);
}
