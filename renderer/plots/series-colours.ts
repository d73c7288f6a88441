export type Theme = 'light' | 'dark';

// The hues of Okabe and Ito, in lightnesses that stand out from each theme's surface.
const colours: Record<Theme, string[]> = {
  light: ['#0072b2', '#d55e00', '#008a64', '#b8568e', '#b07a00', '#3a9ad0', '#33373d'],
  dark: ['#56b4e9', '#e69f00', '#1fbf93', '#dd8fba', '#f0e442', '#f0712c', '#dfe3e8'],
};

export function seriesColour(index: number, theme: Theme): string {
  return colours[theme][index % colours[theme].length];
}
