// Stores that the main side keeps, so that they outlast a reload and are saved with the project.
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { shallow } from 'zustand/shallow';
import { pageSchema, type Page, type PagePart } from '../../main/contract/page.js';
import { appState, onStateChange, useAppStore } from './app-state.js';
import { request } from './connection.js';
import { attempt } from './failures.js';

const QUIET_MILLISECONDS = 150;

const loaders: ((page: Page) => void)[] = [];
let unsent: Page = {};
let timer: ReturnType<typeof setTimeout> | undefined;
/** That of the page which the stores hold. While another is on its way, nothing is sent. */
let loadedId: number | undefined;

/** `initial` may have further keys, which are not kept. With `isSticky`, a page that lacks the part leaves it as it is. */
export function pageStore<Key extends keyof Page, Extra extends object = object>(
  key: Key,
  initial: NoInfer<PagePart<Key> & Extra>,
  isSticky = false,
): UseBoundStore<StoreApi<PagePart<Key> & Extra>> {
  const store = create<PagePart<Key> & Extra>(() => initial);
  const names = Object.keys(pageSchema.shape[key].unwrap().shape);
  const partOf = (state: object): object =>
    Object.fromEntries(Object.entries(state).filter(([name]) => names.includes(name)));
  loaders.push((page) => {
    if (page[key] ?? !isSticky) store.setState({ ...initial, ...page[key] }, true);
  });
  store.subscribe((state, previous) => {
    if (
      loadedId !== useAppStore.getState().state?.pageId ||
      shallow(partOf(state), partOf(previous))
    )
      return;
    unsent = { ...unsent, [key]: partOf(state) };
    timer ??= setTimeout(() => attempt('file', sendPage), QUIET_MILLISECONDS);
  });
  return store;
}

/** Resolves once the main side has every change so far. */
export async function sendPage(): Promise<void> {
  const page = unsent;
  clearTimeout(timer);
  [unsent, timer] = [{}, undefined];
  if (Object.keys(page).length > 0) await request('setPage', page);
}

export const usePageLoaded = create(() => false);

let loading: Promise<void> = Promise.resolve();

/** Resolves once the stores hold the page of the present state. */
export function pageLoaded(): Promise<void> {
  return loading;
}

export function followPage(): void {
  onStateChange(({ pageId }, previous) => {
    if (pageId === previous?.pageId) return;
    unsent = {};
    loading = request('getPage', undefined).then((page) => {
      if (appState().pageId !== pageId) return;
      for (const load of loaders) load(page);
      loadedId = pageId;
      usePageLoaded.setState(true, true);
    });
    attempt('file', () => loading);
  });
}
