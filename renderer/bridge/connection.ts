import type { AppEvent, Outcome } from '../../main/contract/requests.js';
import { decode, encode, type Call, type ServerMessage } from '../../main/contract/wire.js';

const RETRY_MILLISECONDS = 1000;

export const connectionLost: Outcome<never> = {
  failure: {
    kind: 'refused',
    message: 'EchoLU cannot be reached. Check that echolu serve is running, and any SSH tunnel.',
  },
};

/** The socket to the loopback server, which opens again whenever it is lost. */
export class Connection {
  private readonly waiting = new Map<number, (outcome: Outcome) => void>();
  private socket: WebSocket;
  private lastId = 0;

  constructor(
    private readonly onEvent: (event: AppEvent) => void,
    private readonly onConnection: (isConnected: boolean) => void,
  ) {
    this.socket = this.open();
  }

  call<Reply>(name: string, parameters: unknown): Promise<Outcome<Reply>> {
    const { socket } = this;
    if (socket.readyState > WebSocket.OPEN) return Promise.resolve(connectionLost);
    const call: Call = { id: ++this.lastId, name, parameters };
    const bytes = encode(call);
    if (socket.readyState === WebSocket.OPEN) socket.send(bytes);
    else socket.addEventListener('open', () => socket.send(bytes));
    return new Promise((resolve) => this.waiting.set(call.id, resolve as (of: Outcome) => void));
  }

  private open(): WebSocket {
    // Relative to the page, whose path holds the token.
    const socket = new WebSocket(new URL('socket', location.href.replace(/^http/, 'ws')));
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('open', () => this.onConnection(true));
    socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) => {
      this.receive(decode(new Uint8Array(data)) as ServerMessage);
    });
    socket.addEventListener('close', () => {
      for (const answer of this.waiting.values()) answer(connectionLost);
      this.waiting.clear();
      this.onConnection(false);
      setTimeout(() => (this.socket = this.open()), RETRY_MILLISECONDS);
    });
    return socket;
  }

  private receive(message: ServerMessage): void {
    if ('id' in message) {
      this.waiting.get(message.id)?.(message.outcome);
      this.waiting.delete(message.id);
    } else {
      this.onEvent(message);
    }
  }
}
