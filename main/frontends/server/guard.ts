import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, since an SSH tunnel may listen on another. Any other name may be DNS rebinding. */
const loopbackHost = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

export interface Admitted {
  /** What follows the token and its slash; undefined if that slash is missing. */
  path?: string;
  query: URLSearchParams;
}

/** Admits only requests from the page at the printed address. */
export class Guard {
  /** It leads every path. A cookie would go to every other server on this host as well. */
  readonly token = randomBytes(24).toString('base64url');

  admit({
    headers: { host, origin, upgrade },
    method,
    url = '',
  }: IncomingMessage): Admitted | undefined {
    if (!host || !loopbackHost.test(host)) return undefined;
    // A browser names the origin of all but plain reads.
    const isPlainRead = (method === 'GET' || method === 'HEAD') && !upgrade;
    if (origin === undefined ? !isPlainRead : origin !== `http://${host}`) return undefined;
    const parts = /^\/(?<token>[^/?]*)(\/(?<path>[^?]*))?(?<query>\?.*)?$/.exec(url)?.groups;
    if (!parts || !this.isToken(parts.token)) return undefined;
    return { path: parts.path, query: new URLSearchParams(parts.query) };
  }

  private isToken(text: string): boolean {
    const [given, expected] = [Buffer.from(text), Buffer.from(this.token)];
    return given.length === expected.length && timingSafeEqual(given, expected);
  }
}
