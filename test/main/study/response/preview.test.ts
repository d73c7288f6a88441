import { expect, test } from 'vitest';
import { coordinateValues, quantityOf } from '../../../../main/contract/dataset.js';
import { run, type Preview } from '../../../../main/frontends/api/index.js';
import { roughShape } from '../../../../main/frontends/cli/rough-shape.js';
import { outlineFirst } from '../../../../main/study/response/schedule.js';

test('the first round spans the band, and then halves its gaps from below', () => {
  const all = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  expect(outlineFirst(all, all)).toEqual([1, 5, 9, 3, 7, 2, 4, 6, 8]);
  // The middle is that of the wanted frequencies, however the round crowds at the top.
  expect(outlineFirst([1, 5, 7, 8, 9], all).slice(0, 3)).toEqual([1, 5, 9]);
  expect(outlineFirst([4], all)).toEqual([4]);
});

test('three solved frequencies give an unchecked curve over the whole band', async () => {
  const previews: Preview[] = [];
  const controller = new AbortController();
  const running = run(
    {
      body: { source: 'shape:sphere,radius=0.01' },
      settings: { medium: 'air', accuracy: 0.05 },
      frequencies: '50:800:41log',
      outputs: [
        {
          excitation: { kind: 'monostatic' },
          result: { kind: 'farField', receivers: { azimuths: [0], elevations: [0] } },
        },
      ],
    },
    {
      threads: 1,
      signal: controller.signal,
      onPreview: (preview) => previews.push(preview) === 2 && controller.abort(),
    },
  );
  await expect(running).rejects.toThrow(/abort/i);
  const [[early], [whole]] = previews.map(({ datasets }) => datasets);
  expect(previews.map(({ solved }) => solved)).toEqual([2, 3]);
  expect(coordinateValues(early, 'interpolated').at(-1)).toBe(0);
  expect(coordinateValues(early, 'frequency').at(-1)).toBeLessThan(400);

  const frequencies = [...coordinateValues(whole, 'frequency')];
  expect(frequencies).toHaveLength(41);
  expect(coordinateValues(whole, 'interpolated').filter((mark) => mark === 0)).toHaveLength(3);
  expect(whole).toMatchObject({ isPreview: true, check: undefined });
  expect(whole.quantities.some(({ errors }) => errors)).toBe(false);
  // Rayleigh's echo of a small rigid sphere is 5 k² a³ / 6.
  const rayleigh = (hertz: number) => (5 / 6) * ((2 * Math.PI * hertz) / 343) ** 2 * 0.01 ** 3;
  quantityOf(whole, 'target_strength').values.forEach((level, at) =>
    expect(Math.abs(level - 20 * Math.log10(rayleigh(frequencies[at])))).toBeLessThan(0.3),
  );
  expect(roughShape(whole)).toMatch(
    /^Not checked yet: 50 Hz ▁+▂+▃+▄+▅+▆+▇+█+ 800 Hz, -123 to -75 dB$/,
  );
});
