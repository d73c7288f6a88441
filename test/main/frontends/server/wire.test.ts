import { expect, test } from 'vitest';
import { decode, encode } from '../../../../main/contract/wire.js';

test('a message keeps what JSON loses', () => {
  const message = {
    absent: undefined,
    numbers: [NaN, Infinity, -Infinity, -0, 0.1, 5e-324, undefined, null],
    odd: Uint8Array.of(1, 2, 3),
    part: Float64Array.of(1, Math.PI, 3).subarray(1, 2),
    none: new Int32Array(0),
    lookalike: ['undefined'],
    text: 'λ "∂"\n',
  };
  expect(decode(encode(message))).toStrictEqual(message);
});

test('a shared array arrives as a plain one, in its own bytes', () => {
  const shared = new Float32Array(new SharedArrayBuffer(4000)).fill(1 / 3);
  const bytes = encode(shared);
  expect(bytes.length).toBeLessThan(4050);
  expect(decode(Buffer.from(bytes))).toStrictEqual(new Float32Array(1000).fill(1 / 3));
});

test('a key cannot reach the prototype', () => {
  const record = decode(encode(JSON.parse('{"__proto__":{"admitted":true}}')));
  expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
});

test('every truncation is refused, and so is a value that would arrive changed', () => {
  const bytes = encode({ values: Float64Array.of(1, 2) });
  for (let length = 0; length < bytes.length; length++) {
    expect(() => decode(bytes.subarray(0, length))).toThrow();
  }
  expect(() => encode(new Map())).toThrow(/Map/);
});
