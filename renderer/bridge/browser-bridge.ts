import type { Bridge } from '../../main/contract/bridge.js';
import { fileKinds, projectStem } from '../../main/contract/file-kinds.js';
import type { AppEvent, Outcome } from '../../main/contract/requests.js';
import type { FileToken } from '../../main/contract/state.js';
import type { FolderReplies } from '../../main/contract/wire.js';
import { Connection, connectionLost } from './connection.js';
import { pickFile } from './pick-file.js';

/** What the page does in place of the desktop's own dialogs. */
export interface BrowserPage {
  /** A plain name, for the server's folder; undefined if the user declines. */
  askProjectName: (
    suggested: string,
    exists: (name: string) => Promise<boolean>,
  ) => Promise<string | undefined>;
  onConnection: (isConnected: boolean) => void;
}

/** A download reads its data some time after the click. */
const DOWNLOAD_MILLISECONDS = 60_000;

export function browserBridge({ askProjectName, onConnection }: BrowserPage): Bridge {
  const listeners = new Set<(event: AppEvent) => void>();
  const connection = new Connection((event) => {
    for (const listener of listeners) listener(event);
  }, onConnection);

  const askFolder = <Name extends keyof FolderReplies>(
    request: Name,
    name: string,
  ): Promise<Outcome<FolderReplies[Name]>> => connection.call(request, name);

  return {
    request: (name, parameters) => connection.call(name, parameters),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    grantFile: upload,
    async chooseFile(kind) {
      const file = await pickFile(fileKinds[kind].extensions.map((ending) => `.${ending}`).join());
      return file ? upload(file) : { reply: undefined };
    },
    async chooseSaveTarget(suggestedName) {
      const name = await askProjectName(projectStem(suggestedName), async (candidate) => {
        // The dialog shows why a name is refused, and stays open.
        const grant = await askFolder('grantProject', candidate);
        if ('failure' in grant) throw new Error(grant.failure.message);
        const outcome = await askFolder('hasProject', candidate);
        return 'reply' in outcome && outcome.reply;
      });
      return name === undefined ? { reply: undefined } : askFolder('grantProject', name);
    },
    exportFile(name, bytes) {
      const href = URL.createObjectURL(new Blob([bytes.slice()]));
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
      return Promise.resolve({ reply: undefined });
    },
  };
}

async function upload(file: File): Promise<Outcome<FileToken>> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    const message = `Cannot read ${file.name}. It may be a folder, or have been moved.`;
    return { failure: { kind: 'refused', message } };
  }
  try {
    const query = new URLSearchParams({ name: file.name }).toString();
    const response = await fetch(`upload?${query}`, { method: 'POST', body: file });
    return (await response.json()) as Outcome<FileToken>;
  } catch {
    return connectionLost;
  }
}
