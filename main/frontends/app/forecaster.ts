import { messageOf, remedyOf } from '../../../common/input-error.js';
import type { Body } from '../../../geometry/mesh.js';
import type { Forecast } from '../../../solver/report.js';
import type { Settings } from '../../../solver/settings.js';
import type { ForecastState } from '../../contract/state.js';
import { LatestOnly } from './latest-only.js';
import type { Work } from './work.js';

/** Keeps the forecast on show up with the work. */
export class Forecaster {
  jobForecast: ForecastState = { status: 'none' };
  private readonly queue = new LatestOnly();
  private lastId = 0;

  constructor(
    readonly forecast: (body: Body, settings: Settings) => Promise<Forecast>,
    private readonly onChange: () => void,
  ) {}

  renew({ body, settings }: Work): void {
    const pending: ForecastState = { status: body ? 'pending' : 'none' };
    this.jobForecast = pending;
    if (!body) return;
    void this.queue.run(async () => {
      const jobForecast = await this.forecast(body, settings).then(
        (forecast): ForecastState => ({ status: 'ready', id: ++this.lastId, forecast }),
        (error: unknown): ForecastState => ({
          status: 'refused',
          message: messageOf(error),
          remedy: remedyOf(error),
        }),
      );
      if (this.jobForecast !== pending) return;
      this.jobForecast = jobForecast;
      this.onChange();
    });
  }
}
