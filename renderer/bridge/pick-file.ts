export const TABLE_ENDINGS = '.csv,.tsv,.txt';

/** `accept` lists the endings that the dialog offers. Undefined if the user declines. */
export function pickFile(accept: string): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve(input.files?.[0]));
    input.addEventListener('cancel', () => resolve(undefined));
    input.click();
  });
}
