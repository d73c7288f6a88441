import { isDesktop } from '../bridge/connect.js';
import { onStateChange, useAppStore } from '../store/app-state.js';

/** Keeps the title, and has a browser ask before it leaves unsaved work. */
export function followWindow(): void {
  onStateChange(({ body, project }) => {
    document.title = body ? `${project.isDirty ? '• ' : ''}${project.name} – EchoLU` : 'EchoLU';
  });
  if (isDesktop) return;
  addEventListener('beforeunload', (event) => {
    if (useAppStore.getState().state?.project.isDirty) event.preventDefault();
  });
}
