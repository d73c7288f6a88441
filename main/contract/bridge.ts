import type { AppEvent, Outcome, Replies, RequestName, RequestOf } from './requests.js';
import type { FileToken } from './state.js';

/** The page's one way out. Electron's preload gives it as `window.echolu`; a browser makes its own. */
export interface Bridge {
  request<Name extends RequestName>(
    name: Name,
    parameters: RequestOf<Name>,
  ): Promise<Outcome<Replies[Name]>>;
  /** Returns the way to stop listening. */
  subscribe(listener: (event: AppEvent) => void): () => void;
  /** For a file that was dropped on the page. */
  grantFile(file: File): Promise<Outcome<FileToken>>;
  /** Both ask the user, and reply undefined if they decline. */
  chooseFile(kind: 'mesh' | 'project'): Promise<Outcome<FileToken | undefined>>;
  chooseSaveTarget(suggestedName: string): Promise<Outcome<FileToken | undefined>>;
  /** Hands the user a file: through a save dialog, or as a download. */
  exportFile(name: string, bytes: Uint8Array): Promise<Outcome<undefined>>;
}
