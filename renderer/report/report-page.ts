// The report as one HTML file. It is built as nodes, so a name from a user's file is only ever text.
import type { Facts } from '../../main/contract/study-facts.js';

export type Part =
  | { kind: 'heading' | 'text' | 'warning' | 'code'; text: string }
  | { kind: 'facts'; facts: Facts }
  | { kind: 'picture'; text: string; type: string; bytes: Uint8Array };

const STYLE = `
  @page { margin: 18mm; }
  html { background: #ffffff; }
  body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; color: #1a212b; font: 11pt/1.45 system-ui, sans-serif; }
  h2 { margin-top: 2rem; border-bottom: 1px solid #aab2be; break-after: avoid; }
  img { display: block; width: 100%; max-width: 160mm; margin: 1rem auto; break-inside: avoid; }
  table { border-collapse: collapse; break-inside: avoid; }
  th { padding: 0.1rem 1.5rem 0.1rem 0; color: #545f6e; font-weight: 400; text-align: left; vertical-align: top; }
  pre { padding: 0.75rem; border: 1px solid #d5dae1; font-size: 8.5pt; white-space: pre-wrap; overflow-wrap: anywhere; }
  .warning { padding-left: 0.75rem; border-left: 3px solid #855200; }`;

function dataAddress(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
}

export function reportHtml(title: string, parts: Part[]): string {
  const page = document.implementation.createHTMLDocument(title);
  const element = (
    name: string,
    attributes: Record<string, string>,
    ...children: (Node | string)[]
  ): HTMLElement => {
    const made = page.createElement(name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
    made.append(...children);
    return made;
  };
  const nodeOf = (part: Part): HTMLElement => {
    if (part.kind === 'facts')
      return element(
        'table',
        {},
        ...Object.entries(part.facts).map(([name, value]) =>
          element('tr', {}, element('th', { scope: 'row' }, name), element('td', {}, value)),
        ),
      );
    if (part.kind === 'picture')
      return element('img', { alt: part.text, src: dataAddress(part.type, part.bytes) });
    return element(
      { heading: 'h2', code: 'pre', text: 'p', warning: 'p' }[part.kind],
      { class: part.kind },
      part.text,
    );
  };
  page.documentElement.lang = 'en';
  page.head.prepend(element('meta', { charset: 'utf-8' }));
  page.body.append(element('h1', {}, title), ...parts.map(nodeOf));
  // The app's own policy would refuse a style element, even in this page.
  return `<!doctype html>\n${page.documentElement.outerHTML.replace('</head>', `<style>${STYLE}</style></head>`)}\n`;
}
