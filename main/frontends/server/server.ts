import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../../../common/input-error.js';
import { errorCode } from '../../../common/file-errors.js';
import { failureOf, type Session } from '../app/session.js';
import { maximumDirections } from '../../contract/directions.js';
import type { Outcome } from '../../contract/requests.js';
import { pageFile, securityHeaders } from '../app/page-files.js';
import { Guard } from './guard.js';
import { servePage } from './page-socket.js';
import type { ProjectFolder } from './project-folder.js';
import { Uploads } from './uploads.js';

const LOOPBACK = '127.0.0.1';

/** The longest call is a sweep that lists every one of its angles, at up to 25 characters each. */
export const MOST_CALL_BYTES = 25 * maximumDirections + 2 ** 16;

type Answer = [status: number, body: string | Uint8Array, headers?: Record<string, string>];

export interface AppServer {
  /** Whoever has it can use the app. */
  address: string;
  /** Removes the uploads, and leaves the session to its owner. */
  close(): Promise<void>;
}

/** Serves the app to a browser on this machine. Port 0 means any that is free. */
export async function startServer(
  session: Session,
  folder: ProjectFolder,
  port: number,
): Promise<AppServer> {
  // A bundle would load a static import for every command.
  const { WebSocketServer } = await import('ws');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_CALL_BYTES });
  const guard = new Guard();
  const uploads = new Uploads();

  async function upload(request: IncomingMessage, name: string): Promise<Outcome> {
    try {
      const path = await uploads.receive(request, name);
      return { reply: session.grant({ path, use: 'read', isUpload: true }) };
    } catch (error) {
      return { failure: failureOf(error) };
    }
  }

  async function answer(request: IncomingMessage): Promise<Answer> {
    if (request.url === '/favicon.ico') return [204, ''];
    const admitted = guard.admit(request);
    if (!admitted) return [403, 'Open the whole address that echolu serve printed.\n'];
    const { path, query } = admitted;
    if (path === undefined) return [307, '', { Location: `/${guard.token}/` }];

    if (request.method === 'POST' && path === 'upload') {
      const outcome = await upload(request, query.get('name') ?? '');
      return [200, JSON.stringify(outcome), { 'Content-Type': 'application/json' }];
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return [405, '', { Allow: 'GET, HEAD' }];
    }
    const file = await pageFile(path);
    if (!file) return [404, 'There is no such file.\n'];
    return [200, file.bytes, { 'Content-Type': file.type }];
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [status, body, headers = { 'Content-Type': 'text/plain' }] = await answer(request);
    response.writeHead(status, { ...securityHeaders, ...headers }).end(body);
  }

  // No time limit, since a project may take long to come through a tunnel.
  const server = createServer(
    { requestTimeout: 0, headersTimeout: 60_000 },
    (request, response) => void respond(request, response),
  );
  server.on('upgrade', (request, stream, head) => {
    if (guard.admit(request)?.path === 'socket') {
      sockets.handleUpgrade(request, stream, head, (socket) => servePage(socket, session, folder));
    } else {
      stream.on('error', () => undefined);
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    }
  });
  await listen(server, port);

  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${guard.token}/`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await closed;
      uploads.remove();
    },
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const causes: Record<string, string> = { EADDRINUSE: 'is in use', EACCES: 'is not permitted' };
    const cause = causes[errorCode(error) ?? ''];
    throw cause ? new InputError(`Port ${port} ${cause}. Choose another with --port.`) : error;
  }
}
