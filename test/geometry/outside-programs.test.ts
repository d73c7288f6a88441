// Gmsh writes what we read, and Gmsh and meshio read what we write.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadBody } from '../../geometry/load-body.js';
import { cliOutput, parseCsv } from '../support/run-cli.js';
import { scratchFolder } from '../support/scratch-folder.js';

const PYTHON = '/usr/bin/python3';
const hasGmsh = spawnSync('gmsh', ['--version']).status === 0;
const hasMeshio = spawnSync(PYTHON, ['-c', 'import meshio']).status === 0;

const BALL = 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; MeshSize{:} = 0.4;';
/** A cylinder of radius 1 and height 2, whose layers are bricks or wedges. */
const layered = (recombined: string) =>
  `SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; MeshSize{:} = 0.4; ${recombined} Extrude {0, 0, 2} { Surface{1}; Layers{3}; Recombine; }`;
const SOLID = 'Physical Volume("solid") = {1};';
const INCOMPLETE = 'Mesh.SecondOrderIncomplete = 1;';

describe.skipIf(!hasGmsh)('a file that Gmsh wrote', () => {
  async function reportOf(script: string, name: string, options: string) {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.geo'), `${script}\n`);
    execFileSync('gmsh', ['a.geo', ...options.split(' '), '-o', name], { cwd: folder });
    return (await loadBody(join(folder, name))).report;
  }

  it.each([
    ['a.unv', 'triangles', BALL, '-2', 4 / 3],
    ['a.unv', 'tetrahedra', BALL + SOLID, '-3', 4 / 3],
    ['a.unv', 'wedges', layered('') + SOLID + INCOMPLETE, '-3', 2],
    ['a.unv', 'bricks', layered('Recombine Surface{1};') + SOLID + INCOMPLETE, '-3', 2],
    ['a.mesh', 'triangles', BALL, '-2', 4 / 3],
    ['a.mesh', 'tetrahedra', BALL + SOLID, '-3', 4 / 3],
    ['a.key', 'tetrahedra', BALL + SOLID, '-3', 4 / 3],
    ['a.bdf', 'quadrangles', `${BALL} Mesh.RecombineAll = 1;`, '-2', 4 / 3],
  ])('%s keeps its curved %s', async (name, _, script, dimension, volume) => {
    const report = await reportOf(script, name, `${dimension} -order 2`);
    expect([report.closed, report.bodies]).toEqual([true, 1]);
    expect(report.volume / (Math.PI * volume)).toBeCloseTo(1, 2.5);
  });

  it.each(['a.unv', 'a.mesh', 'a.key'])('%s keeps its regions', async (name) => {
    const script =
      'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3}; Physical Surface("wall") = {1:5}; Physical Surface("lid") = {6};';
    const { regions, volume } = await reportOf(script, name, '-2');
    expect(volume).toBeCloseTo(6, 5);
    expect(Math.min(...regions.map(({ area }) => area))).toBeCloseTo(2, 5);
  });
});

describe.skipIf(!hasMeshio)('meshio', () => {
  const read = (folder: string, name: string) =>
    JSON.parse(
      execFileSync(
        PYTHON,
        [
          '-c',
          `import json, meshio, sys
mesh = meshio.read(sys.argv[1], "gmsh" if sys.argv[1].endswith("msh") else None)
lists = lambda arrays: {name: values.tolist() for name, values in arrays.items()}
print(json.dumps({"cells": sum(map(len, mesh.cells)), "corner": mesh.points.max(0).tolist(), **lists(mesh.point_data), **lists(mesh.field_data)}))`,
          name,
        ],
        { cwd: folder, encoding: 'utf8', maxBuffer: Infinity },
      ).replaceAll(/NaN|-?Infinity/g, 'null'),
    );

  it.each(['a.vtu', 'a.msh', 'a.stl'])('reads the surface in %s', async (name) => {
    const folder = scratchFolder();
    await cliOutput(`export shape:box,x=2,y=4,z=6 -o ${name}`, folder);
    expect(read(folder, name)).toMatchObject({ cells: 12, corner: [1, 2, 3] });
  });

  it('reads the values of the CSV from a slice, and reads a surface field', async () => {
    const folder = scratchFolder();
    await cliOutput('factor shape:sphere,radius=1 --frequency 100 -o a.echolu', folder);
    const solve = (words: string) =>
      cliOutput(`solve a.echolu --source 0,0 --unchecked ${words}`, folder);
    const rows = parseCsv(await solve('--slice z=2,4,3'));
    await solve('--slice z=2,4,3 -o slice.vtu');
    const slice = read(folder, 'slice.vtu');
    expect(slice).toMatchObject({ cells: 4, frequency_hz: [100] });
    rows.forEach((row, at) => expect(slice.total_re_pa[at]).toBeCloseTo(row.total_re_pa, 6));
    await solve('--surface -o surface.vtu');
    const surface = read(folder, 'surface.vtu');
    expect(Math.hypot(...surface.normal[0])).toBeCloseTo(1, 5);
    expect(Buffer.from(surface.region_names).toString()).toBe('surface\0');
  });
});
