import { create } from 'zustand';
import type { Theme } from '../plots/series-colours.js';

const STORAGE_KEY = 'theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function preferredTheme(): Theme {
  const chosen = localStorage.getItem(STORAGE_KEY);
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return systemIsDark.matches ? 'dark' : 'light';
}

export const useTheme = create<Theme>(preferredTheme);

function applyTheme(): void {
  const theme = preferredTheme();
  // First, so that canvases read the new colours as they redraw.
  document.documentElement.dataset.theme = theme;
  useTheme.setState(theme, true);
}

export function toggleTheme(): void {
  localStorage.setItem(STORAGE_KEY, useTheme.getState() === 'dark' ? 'light' : 'dark');
  applyTheme();
}

export function followTheme(): void {
  applyTheme();
  systemIsDark.addEventListener('change', applyTheme);
}
