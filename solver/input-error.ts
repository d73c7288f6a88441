/** The input or the request is refused. The message is one line that names the cause. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}
