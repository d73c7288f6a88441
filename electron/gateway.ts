import { ipcMain, type BrowserWindow } from 'electron';
import * as z from 'zod';
import { failureOf, type Session } from '../main/frontends/app/session.js';
import type { AppEvent, Command, Outcome } from '../main/contract/requests.js';
import { encode } from '../main/contract/wire.js';
import { EVENT_CHANNEL, type Channel } from './channels.js';
import type { Dialogs } from './dialogs.js';
import { isOwnUrl } from './security.js';

const kindSchema = z.enum(['mesh', 'project']);
const nameSchema = z.string().max(1000);
const pathSchema = z.string().min(1, { error: 'That is not a file on disk. Save it first.' });

/** The one way between the page and the main process. */
export class Gateway {
  /** Commands wait here while no page listens, as when a double-click starts the app. */
  private waiting?: Command[] = [];

  constructor(
    private readonly window: BrowserWindow,
    session: Session,
    dialogs: Dialogs,
  ) {
    this.handle('request', (name, parameters) => session.request(name, parameters));
    this.reply('grantFile', (path) => session.grant({ path: pathSchema.parse(path), use: 'read' }));
    this.reply('chooseFile', (kind) => dialogs.chooseFile(kindSchema.parse(kind)));
    this.reply('chooseSaveTarget', (name) => dialogs.chooseSaveTarget(nameSchema.parse(name)));
    this.reply('exportFile', (name, bytes) =>
      dialogs.exportFile(nameSchema.parse(name), z.instanceof(Uint8Array).parse(bytes)),
    );
    this.reply('subscribe', () => {
      this.send({ state: session.state });
      for (const command of this.waiting ?? []) this.send({ command });
      this.waiting = undefined;
    });
    window.webContents.on('did-navigate', () => (this.waiting ??= []));
    session.subscribe((state) => this.send({ state }));
  }

  command(command: Command): void {
    if (this.waiting) this.waiting.push(command);
    else this.send({ command });
  }

  private send(event: AppEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(EVENT_CHANNEL, encode(event));
  }

  private reply(channel: Channel, answer: (...values: unknown[]) => unknown): void {
    this.handle(channel, async (...values) => ({ reply: await answer(...values) }));
  }

  private handle(channel: Channel, answer: (...values: unknown[]) => Promise<Outcome>): void {
    ipcMain.handle(channel, async ({ senderFrame }, ...values: unknown[]) => {
      if (senderFrame !== this.window.webContents.mainFrame || !isOwnUrl(senderFrame.url)) {
        throw new Error('Only the page of EchoLU may ask.');
      }
      try {
        return encode(await answer(...values));
      } catch (error) {
        return encode({ failure: failureOf(error) });
      }
    });
  }
}
