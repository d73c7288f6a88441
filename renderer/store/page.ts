// The page's copy of the study's forms, a store for each part. The main side gets every change.
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { shallow } from 'zustand/shallow';
import { formsSchema, type Forms, type PagePart } from '../../main/contract/page.js';
import { isUsersOwn, onStateChange } from './app-state.js';
import { request } from './connection.js';
import { clearStaleFailures, showFailure } from './failures.js';
import { currentGesture } from './gesture.js';

/** Within a gesture, such as a drag. */
const SENDING_MILLISECONDS = 100;

const loaders: ((forms: Forms) => void)[] = [];
let unsent: { forms: Forms; gesture?: number } | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let fetching: Promise<void> | undefined;
let isLoading = false;
/** Those of the forms that this page has sent, and so need not fetch. */
const ownIds = new Set<number>();
/** The parts that the user has changed since the forms were asked for. */
const overtaken = new Set<keyof Forms>();

/** `initial` may have further keys, which are not kept. With `isSticky`, forms that lack the part leave it as it is. */
export function pageStore<Key extends keyof Forms, Extra extends object = object>(
  key: Key,
  initial: NoInfer<PagePart<Key> & Extra>,
  isSticky = false,
): UseBoundStore<StoreApi<PagePart<Key> & Extra>> {
  const store = create<PagePart<Key> & Extra>(() => initial);
  const names = Object.keys(formsSchema.shape[key].unwrap().shape);
  const partOf = (state: object): object =>
    Object.fromEntries(Object.entries(state).filter(([name]) => names.includes(name)));
  loaders.push((forms) => {
    if (!overtaken.has(key) && (forms[key] ?? !isSticky))
      store.setState({ ...initial, ...forms[key] }, true);
  });
  store.subscribe((state, previous) => {
    if (!isLoading && !shallow(partOf(state), partOf(previous))) put(key, partOf(state));
  });
  return store;
}

function put(key: keyof Forms, part: object): void {
  const gesture = isUsersOwn() ? currentGesture() : undefined;
  // What follows the work by itself must not replace the forms that are on their way.
  if (gesture === undefined && fetching) return;
  if (gesture !== undefined && key !== 'panels') clearStaleFailures();
  if (gesture !== unsent?.gesture) sendSoon();
  overtaken.add(key);
  unsent = { forms: { ...unsent?.forms, [key]: part }, gesture };
  timer ??= setTimeout(sendSoon, SENDING_MILLISECONDS);
}

function sendSoon(): void {
  sendPage().catch((error: unknown) => showFailure('file', error));
}

/** Resolves once the main side has every change so far. */
export async function sendPage(): Promise<void> {
  const [edit, pageId] = [unsent, Math.random()];
  clearTimeout(timer);
  [unsent, timer] = [undefined, undefined];
  if (!edit) return;
  ownIds.add(pageId);
  await request('setPage', { ...edit, pageId });
}

export const usePageLoaded = create(() => false);

export function followPage(): void {
  onStateChange(({ pageId }, previous) => {
    if (pageId === previous?.pageId || ownIds.delete(pageId)) return;
    unsent = undefined;
    overtaken.clear();
    const own = request('getPage', undefined).then((forms) => {
      if (fetching !== own) return;
      isLoading = true;
      for (const load of loaders) load(forms);
      [fetching, isLoading] = [undefined, false];
      usePageLoaded.setState(true, true);
    });
    fetching = own;
    own.catch((error: unknown) => showFailure('file', error));
  });
}
