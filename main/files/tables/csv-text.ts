/** A name as one CSV cell. An apostrophe keeps a spreadsheet from taking it for a formula. */
export function csvText(name: string): string {
  const inert = /^(?:[\t\r\n]|\s*[=+\-@])/.test(name.normalize('NFKC')) ? `'${name}` : name;
  return `"${inert.replaceAll('"', '""')}"`;
}
