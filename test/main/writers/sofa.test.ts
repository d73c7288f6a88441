import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { polar, complexArray } from '../../../common/complex.js';
import { frequencyAxis } from '../../../main/contract/dataset.js';
import { sourceAxis } from '../../../main/observables/loads.js';
import { present } from '../../../main/observables/observables.js';
import { pointAxis } from '../../../main/observables/pressure.js';
import { sofaOf } from '../../../main/writers/sofa.js';
import { scratchFolder } from '../../support/scratch-folder.js';

it.skipIf(!existsSync('/usr/bin/mysofa2json'))(
  'writes the delays of a free field as SOFA, which libmysofa reads',
  async () => {
    const directions = [90, 0, -90].map((azimuth) => ({ azimuth, elevation: 0 }));
    // Each ear is 14 samples from the origin.
    const points = [0, 0.1, 0, 0, -0.1, 0];
    const soundSpeed = (0.1 * 48_000) / 14;
    const frequencies = Array.from({ length: 80 }, (_, at) => 200 * (at + 1));
    const leads = [14, -14, 0, 0, -14, 14];
    const values = complexArray(6 * 80, (row) =>
      polar(1, (-2 * Math.PI * frequencies[Math.floor(row / 6)] * leads[row % 6]) / 48_000),
    );
    const dataset = present(
      {
        axes: [
          frequencyAxis(frequencies),
          sourceAxis(directions),
          pointAxis(Float64Array.from(points)),
        ],
        quantities: [{ name: 'total', values }],
        warnings: [],
      },
      {
        excitation: { kind: 'planeWaves', directions },
        result: { kind: 'impulseResponses', points, sampleRate: 48_000 },
      },
      { soundSpeed },
    );
    const path = join(scratchFolder(), 'a.sofa');
    writeFileSync(path, await sofaOf(dataset, 'Kopf ä'));
    const { Variables, Attributes } = JSON.parse(
      execFileSync('mysofa2json', ['-c', path], { encoding: 'utf8' }),
    );
    expect(Variables['Data.IR'].Dimensions).toEqual([3, 2, 240]);
    expect(Variables.SourcePosition.Values.filter((_, at) => at % 3 === 0)).toEqual([90, 0, 270]);
    const origin = Number(/sample (\d+)/.exec(Attributes.Comment)[1]);
    leads.forEach((lead, trace) => {
      const response = Variables['Data.IR'].Values.slice(240 * trace, 240 * (trace + 1));
      expect(response.indexOf(Math.max(...response))).toBe(origin - lead);
    });
  },
);
