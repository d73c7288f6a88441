const controls: Record<string, string | undefined> = {
  '--unit': 'Unit of the file',
  '--fill-holes': 'Fill holes',
  '--unite': 'Unite overlapping bodies',
  '--smooth': 'Smooth up to',
  '--simplify': 'Simplify within',
};

/** The solver's messages name options of the command line. This names the app's controls. */
export function inAppWords(message: string): string {
  return message.replace(/ \((--[a-z-]+)[^)]*\)|--[a-z-]+/g, (whole, aside: string | undefined) => {
    const label = controls[aside ?? whole];
    if (!label) return whole;
    return aside ? ` (“${label}” in the Body step)` : `“${label}”`;
  });
}
