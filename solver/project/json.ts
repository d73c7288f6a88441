import type * as z from 'zod';
import type { ProjectReader } from '../storage/project-reader.js';
import { damagedProject } from '../storage/sections.js';

export function jsonBytes(value: unknown): Uint8Array {
  return Buffer.from(
    JSON.stringify(value, (_, item: unknown) => (item instanceof Float64Array ? [...item] : item)),
  );
}

export function readJson<Value>(
  reader: ProjectReader,
  name: string,
  schema: z.ZodType<Value>,
): Value {
  const text = Buffer.from(reader.read(name)).toString();
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw damagedProject(`section "${name}" does not describe what it should`);
  }
}
