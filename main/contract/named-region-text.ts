import { faceNumberSchema, type NamedRegion } from './named-regions.js';
import { accepted, pointText, textSchema } from './values.js';
import { Malformed, parseNumber } from './quantities.js';

/** `NAME=face:N` or `NAME=at:X,Y,Z`. */
export const namedRegionText = textSchema((text): NamedRegion => {
  const [, name, kind, value] = /^\s*(\S.*?)\s*=\s*(face|at)\s*:(.*)$/i.exec(text) ?? [];
  if (!name) throw new Malformed('Write a region as NAME=face:N or NAME=at:X,Y,Z.');
  return kind.toLowerCase() === 'at'
    ? { name, at: accepted(pointText, value) }
    : { name, face: accepted(faceNumberSchema, parseNumber(value)) };
});
