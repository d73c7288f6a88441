import { InputError } from '../../common/input-error.js';
import type { Unit } from '../units.js';
import type { MeshFormat } from './format.js';
import { tessellate } from './tessellate.js';
import { decodeName } from './text-encoding.js';

export const step: MeshFormat = {
  name: 'STEP',
  recognises: ({ head }) => /^[ \t]*iso-10303-21\s*;/m.test(head),
  read({ name, text }) {
    const source = decodeName(text)
      .replace(/\r\n?/g, '\n')
      .replace(/'[^']*'|\/\*[^]*?(?:\*\/|$)|[a-z]+/g, (part) => {
        if (part.startsWith('/')) return ' ';
        return part.startsWith("'") ? part : part.toUpperCase();
      });
    if (!/END-ISO-10303-21\s*;/.test(source))
      throw new InputError(`${name}: the file is cut short: it has no END-ISO-10303-21.`);
    return tessellate(name, 'ReadStepFile', Buffer.from(`${source}\n`), lengthUnit(source));
  },
};

const UNIT_SIGNS: [RegExp, Unit][] = [
  [/'inch(es)?'/i, 'in'],
  [/'f(oo|ee)t'/i, 'ft'],
  [/\.MILLI\.|'millimet(re|er)'/i, 'mm'],
  [/\.CENTI\.|'centimet(re|er)'/i, 'cm'],
  [/\.MICRO\./, 'um'],
  [/\$\s*,\s*\.METRE\.|'met(re|er)'/i, 'm'],
];

/** That of the first context. OpenCascade converts the parts that have another. */
function lengthUnit(source: string): Unit | undefined {
  const context = /GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]*)/.exec(source)?.[1];
  const definition = context
    ?.match(/#\d+/g)
    ?.slice(0, 8)
    .map((id) => new RegExp(`${id}\\s*=[^;]*`).exec(source)?.[0])
    .find((entity) => entity?.includes('LENGTH_UNIT'));
  // With no unit at all, OpenCascade takes millimetres.
  return definition ? UNIT_SIGNS.find(([sign]) => sign.test(definition))?.[1] : 'mm';
}
