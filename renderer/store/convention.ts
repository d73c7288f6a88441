import type { Convention } from '../../main/contract/convention.js';
import { pageStore } from './page.js';

/** The time convention of the complex numbers that the user types, loads and is shown. */
const useStore = pageStore('convention', { convention: 'physics' });

export function useConvention(): Convention {
  return useStore((store) => store.convention);
}

export function currentConvention(): Convention {
  return useStore.getState().convention;
}

export function setConvention(convention: Convention): void {
  useStore.setState({ convention });
}

export function onConventionChange(listener: () => void): void {
  useStore.subscribe(listener);
}

/** Real and imaginary parts in turn, from the solver's convention. */
export function shownIn(convention: Convention, values: Float32Array): Float32Array {
  return convention === 'physics' ? values : values.map((part, at) => (at % 2 ? -part : part));
}
