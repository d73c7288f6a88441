import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rigidPressure } from '../../../support/exact-radiation.js';
import { cliOutput } from '../../../support/run-cli.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

it.skipIf(!existsSync('/usr/bin/mysofa2json'))(
  "writes a rigid sphere's impulse responses as SOFA, which libmysofa reads",
  async () => {
    const [folder, radius] = [scratchFolder(), 0.0875];
    writeFileSync(join(folder, 'ears.csv'), `x,y,z\n0,${radius},0\n0,${-radius},0\n`);
    await cliOutput(
      `sweep shape:sphere,radius=${radius} --medium air --frequency 200:4kHz:200 --source 0:355:5,0 --points ears.csv -o head.sofa`,
      folder,
    );
    const { Variables, Attributes } = JSON.parse(
      execFileSync('mysofa2json', ['-c', 'head.sofa'], {
        cwd: folder,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    );
    expect(Attributes.SOFAConventions).toBe('SimpleFreeFieldHRIR');
    const [sources, ears, length] = Variables['Data.IR'].Dimensions;
    expect([sources, ears]).toEqual([72, 2]);
    const [rate] = Variables['Data.SamplingRate'].Values;
    const origin = Number(/sample (\d+)/.exec(Attributes.Comment)[1]);
    for (let source = 0; source < sources; source++) {
      const cosine = Math.sin((Variables.SourcePosition.Values[3 * source] * Math.PI) / 180);
      const left = Variables['Data.IR'].Values.slice(
        2 * source * length,
        (2 * source + 1) * length,
      );
      for (let frequency = 200; frequency <= 4000; frequency += 200) {
        const [re, im] = [Math.cos, Math.sin].map((wave) =>
          left.reduce(
            (sum, value, at) =>
              sum + value * wave((2 * Math.PI * frequency * (at - origin)) / rate),
            0,
          ),
        );
        const exact = rigidPressure((2 * Math.PI * frequency * radius) / 343, cosine);
        // 1.15 % is 0.1 dB, and here holds the phase too.
        expect(
          Math.hypot(re - exact.re, im - exact.im) / Math.hypot(exact.re, exact.im),
          `${source} ${frequency}`,
        ).toBeLessThan(0.0115);
      }
      if (cosine < 0.5) continue;
      // A lit ear hears the wave as it passes, and only the band's own ringing before.
      const arrival = origin - (rate * radius * cosine) / 343;
      expect(Math.abs(left.indexOf(Math.max(...left)) - arrival)).toBeLessThan(2);
      const energy = (values: number[]) => values.reduce((sum, value) => sum + value * value, 0);
      expect(energy(left.slice(0, arrival - rate / 4000)) / energy(left)).toBeLessThan(0.01);
    }
  },
);
