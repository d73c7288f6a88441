// A picture of a scene that is not on screen.
import { createRef } from 'react';
import { createRoot } from 'react-dom/client';
import { Viewport, type ViewportHandle, type ViewportProps } from './viewport.js';

/** The canvas is measured, made and then given its camera, each in a frame of its own. */
const SETTLING_FRAMES = 10;

export async function stillPicture(
  scene: Pick<ViewportProps, 'theme' | 'mesh' | 'lobes'>,
  regions: string[] = [],
): Promise<Uint8Array | undefined> {
  const host = document.body.appendChild(document.createElement('div'));
  host.className = 'still-picture';
  host.dataset.theme = scene.theme;
  const [root, handle] = [createRoot(host), createRef<ViewportHandle>()];
  try {
    root.render(
      <Viewport
        ref={handle}
        {...scene}
        colouring={regions.length > 1 ? { kind: 'regions', names: regions } : { kind: 'plain' }}
      />,
    );
    for (let frame = 0; frame < SETTLING_FRAMES; frame++) await new Promise(requestAnimationFrame);
    return await handle.current?.capturePng();
  } finally {
    root.unmount();
    host.remove();
  }
}
