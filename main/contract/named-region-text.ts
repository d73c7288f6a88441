import * as z from 'zod';
import { faceNumberSchema, type NamedRegion } from './named-regions.js';
import { numberText, pointText } from './values.js';

/** `NAME=face:N` or `NAME=at:X,Y,Z`. */
export const namedRegionText = z.string().transform((text, context): NamedRegion => {
  const refuse = (message: string): never => {
    context.addIssue(message);
    return z.NEVER;
  };
  const [, name, kind, value] = /^\s*(\S.*?)\s*=\s*(face|at)\s*:(.*)$/i.exec(text) ?? [];
  if (!name) return refuse('Write a region as NAME=face:N or NAME=at:X,Y,Z.');
  const { data, error } = (
    kind.toLowerCase() === 'at' ? pointText : numberText.pipe(faceNumberSchema)
  ).safeParse(value);
  if (error) return refuse(error.issues[0].message);
  return typeof data === 'number' ? { name, face: data } : { name, at: data };
});
