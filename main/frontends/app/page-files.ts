// The built renderer, as the server and the window's protocol both hand it out.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { distributedFile } from '../../../native/distributed-file.js';

const contentSecurityPolicy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  // A plot becomes a PNG by way of an image.
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const securityHeaders = {
  'Content-Security-Policy': contentSecurityPolicy,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** No part starts with a dot and none holds an escape, so the path stays inside the folder. */
const plainPath = /^[\w-][\w.-]*(\/[\w-][\w.-]*)*$/;

export interface PageFile {
  type: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** `path` is as it stands in the URL, after the page's own address. */
export async function pageFile(path: string): Promise<PageFile | undefined> {
  const name = path || 'index.html';
  const type = contentTypes[extname(name)];
  if (!type || !plainPath.test(name)) return undefined;
  return readFile(distributedFile(`renderer/${name}`)).then(
    (bytes) => ({ type, bytes }),
    () => undefined,
  );
}
