import type { FileToken } from '../../main/contract/state.js';
import { confirm } from '../dialogs/confirm.js';
import { freshState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { settleSettings } from '../store/settings.js';

/** Both resolve to false if the user declines. */
export async function saveAs(): Promise<boolean> {
  await settleSettings();
  const { project } = await freshState();
  const token = await replyOf(bridge.chooseSaveTarget(project.file ?? `${project.name}.echolu`));
  if (token !== undefined) await request('save', { token });
  return token !== undefined;
}

export async function save(): Promise<boolean> {
  await settleSettings();
  if ((await freshState()).project.file === undefined) return saveAs();
  if (await request('isProjectReplaced', undefined)) {
    const message = 'Another program has written the project’s file since it was opened or saved.';
    return !!(await confirm('Save under another name?', message, ['Save as…'])) && saveAs();
  }
  await request('save', {});
  return true;
}

async function mayDropWork(): Promise<boolean> {
  await settleSettings();
  const { project, run } = await freshState();
  if (!project.isDirty && !run) return true;
  const loss = run ? 'The factorization under way will stop either way.' : '';
  const choice = await confirm(
    'Save your changes first?',
    `“${project.name}” has unsaved changes. ${loss}`,
    ['Save', 'Discard'],
  );
  return choice === 'Save' ? save() : choice === 'Discard';
}

export async function newProject(): Promise<void> {
  if (await mayDropWork()) await request('newProject', undefined);
}

export async function openExample(id: string): Promise<void> {
  if (await mayDropWork()) await request('openExample', { id });
}

export async function restoreWork(id: string): Promise<void> {
  if (await mayDropWork()) await request('restoreWork', { id });
}

export async function openFile(token: FileToken): Promise<void> {
  if (await mayDropWork()) await request('openFile', { token });
}

export async function openProject(): Promise<void> {
  const token = await replyOf(bridge.chooseFile('project'));
  if (token !== undefined) await openFile(token);
}

async function mayReplaceBody(): Promise<boolean> {
  const { body, settings } = await freshState();
  if (!body?.isPainted && !settings.regionBoundaries?.length && !settings.fills) return true;
  const lost = [body?.isPainted && 'painted regions', settings.fills && 'fills'].filter(Boolean);
  const loss = lost.length > 0 ? `The ${lost.join(' and the ')} will be dropped. ` : '';
  return !!(await confirm(
    'Replace the body?',
    `${loss}A material stays only where the new body has a region of the same name. Undo brings all back.`,
    ['Replace'],
  ));
}

export async function importMesh(): Promise<void> {
  if (!(await mayReplaceBody())) return;
  const token = await replyOf(bridge.chooseFile('mesh'));
  if (token === undefined) return;
  await settleSettings();
  if (await request('isProject', { token })) await openFile(token);
  else await request('openFile', { token });
}

export async function openDropped(files: File[]): Promise<void> {
  if (files.length !== 1) throw new Error('Drop one file at a time.');
  const token = await replyOf(bridge.grantFile(files[0]));
  await settleSettings();
  if (await request('isProject', { token })) await openFile(token);
  else if (await mayReplaceBody()) await request('openFile', { token });
}

export async function addMesh(): Promise<void> {
  const token = await replyOf(bridge.chooseFile('mesh'));
  if (token === undefined) return;
  await settleSettings();
  await request('addFile', { token });
}

export async function compareWithProject(): Promise<void> {
  const token = await replyOf(bridge.chooseFile('project'));
  if (token !== undefined) await request('addFromProject', { token });
}
