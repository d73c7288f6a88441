import { ProjectReader } from '../../../solver/storage/project-reader.js';
import { ProjectWriter } from '../../../solver/storage/project-writer.js';

/** Returns the project's identity. */
export function saveProject(path: string, sections: Record<string, string>): string {
  const writer = ProjectWriter.create(path);
  try {
    for (const [name, text] of Object.entries(sections)) writer.write(name, Buffer.from(text));
    writer.commit();
    return writer.identity;
  } finally {
    writer.discard();
  }
}

export function readProject(path: string): Record<string, string> {
  const reader = ProjectReader.open(path);
  try {
    return Object.fromEntries(
      reader.entries.map(({ name }) => [name, Buffer.from(reader.read(name)).toString()]),
    );
  } finally {
    reader.close();
  }
}
