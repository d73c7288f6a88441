// One gesture of the user's is one step to undo: a click, a drag, a key, or the typing of one text.
let gesture = Math.random();

export function currentGesture(): number {
  return gesture;
}

export function isTextField(target: EventTarget | null): target is HTMLInputElement {
  return target instanceof HTMLInputElement && target.type === 'text';
}

export function followGestures(): void {
  const beginsWith = <Name extends keyof WindowEventMap>(
    name: Name,
    begins: (event: WindowEventMap[Name]) => boolean,
    capture = true,
  ): void =>
    addEventListener(
      name,
      (event) => {
        if (begins(event)) gesture = Math.random();
      },
      { capture },
    );
  beginsWith(
    'pointerdown',
    ({ target }) => !isTextField(target) || target !== document.activeElement,
  );
  beginsWith(
    'keydown',
    ({ target, key, repeat }) => !repeat && (!isTextField(target) || key === 'Enter'),
  );
  beginsWith('keyup', ({ target, key }) => isTextField(target) && key === 'Enter');
  beginsWith('change', ({ target }) => !isTextField(target));
  // After the field has taken its text, and not for a visit to another window.
  beginsWith('focusout', ({ target }) => target !== document.activeElement, false);
}
