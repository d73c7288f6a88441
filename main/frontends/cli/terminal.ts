import { writeChunks } from '../../../solver/storage/text-output.js';

export function printText(pieces: Iterable<string>, signal: AbortSignal): Promise<void> {
  return writeChunks(1, 'standard output', pieces, signal);
}

export async function printLines(lines: string[], signal: AbortSignal): Promise<void> {
  const text = lines.map((line) => `${printable(line)}\n`).join('');
  // Only the stream converts ° and ² for a Windows console; only the descriptor reports failure.
  if (process.stdout.isTTY) process.stdout.write(text);
  else await printText([text], signal);
}

export async function printJson(value: object, signal: AbortSignal): Promise<void> {
  await printText([`${JSON.stringify(value, null, 2)}\n`], signal);
}

const held: string[] = [];

/** A warning about the input waits for the next message, so that a refusal can stay one line. */
export function holdWarning(warning: string): void {
  held.push(warning);
}

export function printHeldWarnings(): void {
  printWarnings([]);
}

export function printNote(message: string): void {
  printHeldWarnings();
  process.stderr.write(`${printable(message)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  const isColoured = process.stderr.isTTY && process.stderr.hasColors();
  for (const warning of [...held.splice(0), ...warnings]) {
    const line = `WARNING: ${printable(warning)}`;
    process.stderr.write(isColoured ? `\x1b[1;33m${line}\x1b[0m\n` : `${line}\n`);
  }
}

export function printError(message: string): void {
  printNote([`echolu: ${message.trim()}`, ...held.splice(0)].join(' Also: '));
}

/** Names come from files, and must neither break a line nor steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}
