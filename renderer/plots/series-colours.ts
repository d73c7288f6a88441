import { hcl } from 'd3-color';

export type Theme = 'light' | 'dark';

// The hues of Okabe and Ito, in lightnesses that stand out from each theme's surface.
const colours: Record<Theme, string[]> = {
  light: ['#0072b2', '#d55e00', '#008a64', '#b8568e', '#b07a00', '#3a9ad0', '#33373d'],
  dark: ['#56b4e9', '#e69f00', '#1fbf93', '#dd8fba', '#f0e442', '#f0712c', '#dfe3e8'],
};

/** Past the list, hues go on by the golden angle, in two further lightnesses. */
export function seriesColour(index: number, theme: Theme): string {
  const lightness = (theme === 'dark' ? 62 : 38) + 18 * (index % 2);
  return colours[theme].at(index) ?? hcl(20 + 137.508 * index, 55, lightness).formatHex();
}
