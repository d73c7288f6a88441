import './dialogs.css';
import { useEffect, useId, useRef, type ReactNode } from 'react';
import { create } from 'zustand';

const useDialog = create<{ content?: ReactNode; dismiss?: () => void }>(() => ({}));

export function isDialogOpen(): boolean {
  return useDialog.getState().dismiss !== undefined;
}

/** Shows one dialog at a time. Resolves to undefined if it is dismissed. */
export function ask<Answer>(
  render: (answer: (value?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  useDialog.getState().dismiss?.();
  return new Promise((resolve) => {
    const answer = (value?: Answer): void => {
      // Closing it before it is removed gives the focus back.
      document.querySelector('dialog')?.close();
      useDialog.setState({}, true);
      resolve(value);
    };
    useDialog.setState({ content: render(answer), dismiss: () => answer() });
  });
}

export function DialogHost(): ReactNode {
  return useDialog(({ content }) => content);
}

export function Dialog({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    if (!dialog.current?.open) dialog.current?.showModal();
  });
  return (
    <dialog
      ref={dialog}
      className="dialog"
      aria-labelledby={titleId}
      onCancel={() => useDialog.getState().dismiss?.()}
    >
      <h2 id={titleId}>{title}</h2>
      {children}
    </dialog>
  );
}
