import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the app keeps what it remembers, whichever door it is reached through. */
export function dataFolder(): string {
  const { ECHOLU_DATA, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (ECHOLU_DATA) return ECHOLU_DATA;
  const home = homedir();
  if (process.platform === 'darwin') return join(home, 'Library/Application Support/EchoLU');
  if (process.platform === 'win32') return join(APPDATA || join(home, 'AppData/Roaming'), 'EchoLU');
  return join(XDG_CONFIG_HOME || join(home, '.config'), 'EchoLU');
}
