import { messageOf, remedyOf } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import type { Forecast } from '../../solver/report.js';
import type { Settings } from '../../solver/settings.js';
import type { Outlook } from '../contract/state.js';
import { LatestOnly } from './latest-only.js';
import type { Work } from './work.js';

/** Keeps the forecast on show up with the work. */
export class Forecaster {
  outlook: Outlook = { status: 'none' };
  private readonly queue = new LatestOnly();
  private lastId = 0;

  constructor(
    readonly forecast: (body: Body, settings: Settings) => Promise<Forecast>,
    private readonly onChange: () => void,
  ) {}

  renew({ body, settings }: Work): void {
    const pending: Outlook = { status: body ? 'pending' : 'none' };
    this.outlook = pending;
    if (!body) return;
    void this.queue.run(async () => {
      const outlook = await this.forecast(body, settings).then(
        (forecast): Outlook => ({ status: 'ready', id: ++this.lastId, forecast }),
        (error: unknown): Outlook => ({
          status: 'refused',
          message: messageOf(error),
          remedy: remedyOf(error),
        }),
      );
      if (this.outlook !== pending) return;
      this.outlook = outlook;
      this.onChange();
    });
  }
}
