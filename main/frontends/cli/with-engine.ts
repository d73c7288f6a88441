import { Engine } from '../../engine/engine.js';
import type { Factorization } from '../../engine/factorization.js';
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

export function withProject<T>(
  path: string,
  resources: ResourceOptions,
  work: (factorization: Factorization) => Promise<T>,
): Promise<T> {
  return withEngine(resources, async (engine) => {
    const factorization = engine.open(path);
    try {
      return await work(factorization);
    } finally {
      factorization.close();
    }
  });
}
