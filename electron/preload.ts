import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../main/contract/bridge.js';
import type { AppEvent, Outcome } from '../main/contract/requests.js';
import { decode } from '../main/contract/wire.js';
import { EVENT_CHANNEL, type Channel } from './channels.js';

async function ask<Reply>(channel: Channel, ...values: unknown[]): Promise<Outcome<Reply>> {
  return decode((await ipcRenderer.invoke(channel, ...values)) as Uint8Array) as Outcome<Reply>;
}

const bridge: Bridge = {
  request: (name, parameters) => ask('request', name, parameters),
  subscribe(listener) {
    // The IPC event stays here, since it would hand the page ipcRenderer itself.
    const forward = (_: unknown, bytes: Uint8Array): void => listener(decode(bytes) as AppEvent);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    void ask('subscribe');
    return () => void ipcRenderer.off(EVENT_CHANNEL, forward);
  },
  // Only a file that the user dropped or picked has a path. One made by a script has none.
  grantFile: (file) => ask('grantFile', webUtils.getPathForFile(file)),
  chooseFile: (kind) => ask('chooseFile', kind),
  chooseSaveTarget: (suggestedName) => ask('chooseSaveTarget', suggestedName),
  exportFile: (name, bytes) => ask('exportFile', name, bytes),
};

contextBridge.exposeInMainWorld('echolu', bridge);
