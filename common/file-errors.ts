import { InputError } from './input-error.js';

const causes: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its symbolic links form a loop',
  EBADF: 'it is not open for that',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit of this disk or account',
};

/** The system's code for a failed call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null | undefined)?.code;
}

/** An InputError about `subject` for a failure that the user can mend, and else the error itself. */
export function explained(verb: 'read' | 'write', subject: string, error: unknown): unknown {
  const code = errorCode(error) ?? '';
  const missing = verb === 'read' ? 'there is no such file' : 'its folder does not exist';
  const cause = code === 'ENOENT' ? missing : causes[code];
  return cause ? new InputError(`Cannot ${verb} ${subject}: ${cause}.`) : error;
}

export function explainingFailure<T>(verb: 'read' | 'write', subject: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explained(verb, subject, error);
  }
}
