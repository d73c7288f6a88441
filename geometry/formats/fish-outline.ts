// Fish and plankton as echoSMs keeps them, in TOML or JSON, or a fish's outlines as CSV.
import { parse, TomlError } from 'smol-toml';
import { InputError } from '../../common/input-error.js';
import { animalMesh } from './animal.js';
import { fieldsOf, partsOf, textIn, type Fields } from './echosms-shapes.js';
import type { FileMesh, MeshFile, MeshFormat } from './format.js';
import { hasOutlineTitles, outlineTable } from './outline-table.js';
import { decodeText } from './text-encoding.js';
import { quotedList } from '../edit-mesh.js';

const MOST_BYTES = 20e6;
const NAMES_LISTED = 8;
const TOML_SIGN =
  /^[ \t]*(?:"?x_(?:f?b|sb)"?[ \t]*=|(?:a|shapes)[ \t]*=[ \t]*\[|\[\[[ \t]*(?:shapes?|specimens)[ \t]*\]\])/im;
const JSON_SIGN = /^\s*[[{][^]*"(?:shapes|shape_type|x_f?b|x_sb)"\s*:/i;

export const fishOutline: MeshFormat = {
  name: 'fish and plankton of echoSMs',
  recognises: ({ head }) => TOML_SIGN.test(head) || JSON_SIGN.test(head) || hasOutlineTitles(head),
  read(file: MeshFile): FileMesh {
    const { name, head } = file;
    if (file.text.length > MOST_BYTES)
      throw new InputError(`${name}: a file of animals may have at most ${MOST_BYTES / 1e6} MB.`);
    const text = decodeText(file.text).trimEnd();
    const fields = TOML_SIGN.test(head)
      ? chosenAnimal(file, parsedToml(name, text))
      : JSON_SIGN.test(head)
        ? chosenAnimal(file, parsedJson(name, text))
        : outlineTable(name, text);
    return animalMesh(name, partsOf(name, fields));
  },
};

function parsedToml(name: string, text: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof TomlError
      ? new InputError(`${name}, line ${error.line}: this is not TOML.`)
      : error;
  }
}

function parsedJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${name}: this is not JSON, or it is cut short.`);
  }
}

function chosenAnimal({ name, outline }: MeshFile, whole: unknown): Fields {
  const top = fieldsOf(whole);
  const animals = [top.get('specimens') ?? top.get('shape') ?? whole].flat().map(fieldsOf);
  const names = animals.map(
    (animal, at) =>
      textIn(animal, 'name') ??
      textIn(animal, 'specimen_name') ??
      textIn(animal, 'specimen_id') ??
      String(at + 1),
  );
  const chosen = animals.filter(
    (_, at) => outline === undefined || names[at].toLowerCase() === outline.toLowerCase(),
  );
  if (chosen.length === 1) return chosen[0];
  if (animals.length === 0) throw new InputError(`${name}: the file holds no animal.`);
  const listed = quotedList(names, NAMES_LISTED);
  throw new InputError(
    `${name} has ${chosen.length > 1 ? 'several outlines' : `no outline ${JSON.stringify(outline)}, but`}: ${listed}.`,
    { setting: 'outline', value: names[0] },
  );
}
