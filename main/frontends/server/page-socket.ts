import type { WebSocket } from 'ws';
import * as z from 'zod';
import { failureOf, type Session } from '../app/session.js';
import type { Outcome } from '../../contract/requests.js';
import type { AppState } from '../../contract/state.js';
import { decode, encode, type Call, type FolderReplies } from '../../contract/wire.js';
import type { ProjectFolder } from './project-folder.js';

const callSchema = z.object({ id: z.int(), name: z.string(), parameters: z.unknown() });

/** The WebSocket status for a message that cannot be understood. */
const INVALID_PAYLOAD = 1007;

/** Answers one page's calls, and keeps it told of the state. */
export function servePage(socket: WebSocket, session: Session, folder: ProjectFolder): void {
  const folderRequests: { [Name in keyof FolderReplies]: (name: unknown) => FolderReplies[Name] } =
    {
      hasProject: (name) => folder.has(name),
      grantProject: (name) => session.grant({ path: folder.targetOf(name), use: 'write' }),
    };

  // A slow tunnel gets the latest state, and no queue of old ones.
  let unsent: AppState | undefined;
  let statesUnderWay = 0;

  function sendState(): void {
    if (!unsent) return;
    statesUnderWay++;
    socket.send(encode({ state: unsent }), () => {
      if (--statesUnderWay === 0) sendState();
    });
    unsent = undefined;
  }

  function publish(state: AppState): void {
    unsent = state;
    if (statesUnderWay === 0) sendState();
  }

  async function outcomeOf({ name, parameters }: Call): Promise<Outcome> {
    if (!Object.hasOwn(folderRequests, name)) return session.request(name, parameters);
    return { reply: folderRequests[name as keyof FolderReplies](parameters) };
  }

  async function answer(call: Call): Promise<void> {
    const { id } = call;
    const bytes = await outcomeOf(call)
      .then((outcome) => encode({ id, outcome }))
      .catch((error: unknown) => encode({ id, outcome: { failure: failureOf(error) } }));
    sendState();
    socket.send(bytes);
  }

  socket.on('message', (data: Buffer) => {
    try {
      void answer(callSchema.parse(decode(data)));
    } catch {
      socket.close(INVALID_PAYLOAD);
    }
  });
  // The library closes the socket itself, and the page connects again.
  socket.on('error', () => undefined);
  socket.on('close', session.subscribe(publish));
  publish(session.state);
}
