import { Engine } from '../../engine/engine.js';
import type { ResourceOptions } from './options.js';

export async function withEngine<T>(
  { threads, memory }: ResourceOptions,
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  const engine = new Engine({ threads, memoryLimit: memory });
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}
