import { fileKinds } from '../../main/contract/file-kinds.js';
import type { FileToken } from '../../main/contract/state.js';
import { confirm } from '../dialogs/confirm.js';
import { freshState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { settleSettings } from '../store/settings.js';

/** Any other file may be a project, whatever its name. */
function isMeshName(name: string): boolean {
  return fileKinds.mesh.extensions.some((extension) =>
    name.toLowerCase().endsWith(`.${extension}`),
  );
}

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
  await request('save', {});
  return true;
}

async function mayDropWork(): Promise<boolean> {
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
  if (!body?.isPainted && !settings.regionBoundaries?.length) return true;
  const loss = body?.isPainted
    ? 'The painted regions and their materials belong'
    : 'The materials of the regions belong';
  return !!(await confirm(
    'Replace the body?',
    `${loss} to the present body, and will be dropped. Undo brings them back.`,
    ['Replace'],
  ));
}

export async function importMesh(): Promise<void> {
  if (!(await mayReplaceBody())) return;
  const token = await replyOf(bridge.chooseFile('mesh'));
  if (token !== undefined) await request('openFile', { token });
}

export async function openDropped(files: File[]): Promise<void> {
  if (files.length !== 1) throw new Error('Drop one file at a time.');
  if (!(await (isMeshName(files[0].name) ? mayReplaceBody() : mayDropWork()))) return;
  await request('openFile', { token: await replyOf(bridge.grantFile(files[0])) });
}

export async function addMesh(): Promise<void> {
  const token = await replyOf(bridge.chooseFile('mesh'));
  if (token !== undefined) await request('addFile', { token });
}

export async function compareWithProject(): Promise<void> {
  const token = await replyOf(bridge.chooseFile('project'));
  if (token !== undefined) await request('addFromProject', { token });
}
