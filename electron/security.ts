import { app, protocol, session } from 'electron';
import { pageFile, securityHeaders } from '../main/frontends/app/page-files.js';

const SCHEME = 'echolu';
export const PAGE_URL = `${SCHEME}://app/`;

export function isOwnUrl(url: string | undefined): boolean {
  return url?.startsWith(PAGE_URL) ?? false;
}

export function secureBeforeReady(): void {
  app.enableSandbox();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    // A page that reloads itself passes through here too.
    contents.on('will-navigate', (event) => {
      if (event.url !== PAGE_URL) event.preventDefault();
    });
  });
}

export function secureWhenReady(): void {
  // "Copy as command" needs the one exception.
  const isAllowed = (permission: string, url?: string): boolean =>
    permission === 'clipboard-sanitized-write' && isOwnUrl(url);
  session.defaultSession.setPermissionCheckHandler((_, permission, __, { requestingUrl }) =>
    isAllowed(permission, requestingUrl),
  );
  session.defaultSession.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(isAllowed(permission, requestingUrl)),
  );

  protocol.handle(SCHEME, async ({ url }) => {
    const file = isOwnUrl(url) ? await pageFile(new URL(url).pathname.slice(1)) : undefined;
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.bytes, { headers: { ...securityHeaders, 'Content-Type': file.type } });
  });
}
