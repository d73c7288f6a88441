import { afterAll } from 'vitest';
import { Engine } from '../../main/engine/engine.js';
import type { Factorization } from '../../main/engine/factorization.js';
import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';

/** An engine that closes with the test file. */
export function testEngine(threads?: number) {
  const engine = new Engine({ threads });
  afterAll(() => engine.close());
  return {
    engine,
    /** Lends `use` the factorization of a body, or of a mesh file or shape in metres. */
    async factored<Result>(
      body: Body | string,
      settings: Settings,
      use: (factorization: Factorization) => Result | Promise<Result>,
    ): Promise<Result> {
      const loaded = typeof body === 'string' ? await engine.loadBody({ source: body }) : body;
      const factorization = await engine.factor(loaded, settings);
      try {
        return await use(factorization);
      } finally {
        factorization.close();
      }
    },
  };
}
