import { existsSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import type { Session } from '../main/frontends/app/session.js';
import { fileKinds, projectFileName, type FileKind } from '../main/contract/file-kinds.js';
import type { FileToken } from '../main/contract/state.js';

/** The native dialogs. What the user picks in one is granted, and nothing else is. */
export class Dialogs {
  /** The folder of the file that the user chose last. */
  private lastFolder?: string;

  constructor(
    private readonly window: BrowserWindow,
    private readonly session: Session,
  ) {}

  async chooseFile(kind: FileKind): Promise<FileToken | undefined> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.folder,
      properties: ['openFile'],
      filters: [fileKinds[kind], { name: 'All files', extensions: ['*'] }],
    });
    if (canceled) return undefined;
    this.lastFolder = dirname(filePaths[0]);
    return this.session.grant({ path: filePaths[0], use: 'read' });
  }

  async chooseSaveTarget(suggestedName: string): Promise<FileToken | undefined> {
    const typed = await this.askPath(projectFileName(suggestedName), fileKinds.project);
    if (!typed) return undefined;
    // Linux adds no extension, and so has not asked about the file that has one.
    const path = projectFileName(typed);
    if (path !== typed && existsSync(path)) {
      const choice = await this.ask(`Replace ${basename(path)}?`, ['Replace']);
      if (!choice) return undefined;
    }
    return this.session.grant({ path, use: 'write' });
  }

  async exportFile(name: string, bytes: Uint8Array): Promise<undefined> {
    const extension = extname(name).slice(1);
    const filter = { name: `${extension.toUpperCase()} files`, extensions: [extension] };
    const path = await this.askPath(name, filter);
    if (path) await this.session.exportFile(path, extension, bytes);
  }

  /** Asks about a run and about unsaved work, and saves if told to. */
  async mayClose(): Promise<boolean> {
    const { run, task, queue } = this.session.state;
    if (run ?? task ?? queue.at(0)) {
      const work = task?.label ?? (run ? 'A factorization' : 'A response');
      const message = `${work} is under way. Stop it and close?`;
      if (!(await this.ask(message, ['Stop and Close']))) return false;
    }
    const { project } = this.session.state;
    if (!project.isDirty) return true;
    const choice = await this.ask(`Save the changes to ${project.name}?`, ['Save', 'Don’t Save']);
    if (choice !== 'Save') return choice !== undefined;

    const replaced = await this.session.request('isProjectReplaced', undefined);
    const isReplaced = 'reply' in replaced && replaced.reply === true;
    const warning = 'Another program has written the project’s file. Save under another name?';
    if (isReplaced && !(await this.ask(warning, ['Save As…']))) return false;
    const needsName = isReplaced || !project.file;
    const token = needsName ? await this.chooseSaveTarget(project.name) : undefined;
    if (needsName && !token) return false;
    const outcome = await this.session.request('save', { token });
    if ('reply' in outcome) return true;
    dialog.showErrorBox('The project was not saved', outcome.failure.message);
    return false;
  }

  /** Undefined stands for Cancel. */
  private async ask(message: string, choices: string[]): Promise<string | undefined> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      message,
      buttons: [...choices, 'Cancel'],
      cancelId: choices.length,
      noLink: true,
    });
    return choices.at(response);
  }

  private async askPath(name: string, filter: FileFilter): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      // The page suggests a name, and never a folder.
      defaultPath: join(this.folder, name.replace(/[/\\:*?"<>|]/g, '-')),
      filters: [filter],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return undefined;
    this.lastFolder = dirname(filePath);
    return filePath;
  }

  private get folder(): string {
    const { file } = this.session.state.project;
    return this.lastFolder ?? (file && isAbsolute(file) ? dirname(file) : app.getPath('documents'));
  }
}
