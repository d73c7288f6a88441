import { FITTED_DEGREE } from '../../geometry/remesh/fit.js';
import { EQUILATERAL_AREA } from '../../geometry/shapes/shape.js';
import {
  hasOwnResolution,
  accuracyOf,
  DEFAULT_ACCURACY,
  wavenumberOf,
  type Settings,
} from '../settings.js';
import { nodesAtOrder } from './patches.js';

/** The points per wavelength that each order needs for a 1 % far field. */
const POINTS_PER_WAVELENGTH = [18, 16, 10, 8.5, 7.5, 7, 6.5, 6.5];
/** Larger triangles are cut up: above this order the quadrature costs more than it saves. */
const HIGHEST_CHOSEN_ORDER = 5;
const STEPS_PER_OCTAVE = 8;

export function neededPointsPerWavelength(order: number): number {
  return POINTS_PER_WAVELENGTH[order - 1];
}

/** What a patch must resolve. */
export class Resolution {
  readonly highestOrder: number;
  /** The default accuracy over the one that is asked for. */
  readonly strictness: number;
  /** The user has set it. */
  readonly isUsers: boolean;
  private readonly zones = new Map<number, Resolution>();

  /**
   * On each zone the shortest wave is `slownesses` times shorter than that in the medium. The
   * surface stands for `copies` times its own area. `slowness` is that of the zone at hand.
   */
  constructor(
    private readonly settings: Settings,
    private readonly slownesses: number[],
    readonly copies = 1,
    private readonly slowness = 1,
    private readonly lowestOrder = 1,
    readonly wavelength = (2 * Math.PI) / wavenumberOf(settings),
  ) {
    this.isUsers = hasOwnResolution(settings);
    this.strictness = DEFAULT_ACCURACY / accuracyOf(settings);
    const moreDigits = Math.min(Math.max(Math.floor(Math.log10(this.strictness) + 1e-9), 0), 3);
    this.highestOrder = settings.order ?? HIGHEST_CHOSEN_ORDER + moreDigits;
  }

  /** The same, for patches that were fitted to a dense mesh, with `density` times the points per wavelength. */
  onFit(density: number): Resolution {
    const slownesses = this.slownesses.map((each) => density * each);
    return new Resolution(
      this.settings,
      slownesses,
      this.copies,
      density * this.slowness,
      FITTED_DEGREE,
      this.wavelength,
    );
  }

  /** The same at the nearest of a fixed series of wavelengths, which neighbouring frequencies share. */
  stepped(): Resolution {
    const steps = Math.round(STEPS_PER_OCTAVE * Math.log2(wavenumberOf(this.settings)));
    const wavelength = (2 * Math.PI) / 2 ** (steps / STEPS_PER_OCTAVE);
    const { settings, slownesses, copies, slowness, lowestOrder } = this;
    return new Resolution(settings, slownesses, copies, slowness, lowestOrder, wavelength);
  }

  /** The same, for a zone that may carry a surface wave or border a slower fluid. */
  onRegion(zone: number): Resolution {
    const slowness = this.slownesses[zone % this.slownesses.length];
    const own =
      this.zones.get(slowness) ??
      new Resolution(
        this.settings,
        this.slownesses,
        this.copies,
        slowness,
        this.lowestOrder,
        this.wavelength,
      );
    this.zones.set(slowness, own);
    return own;
  }

  /**
   * The longest edge of an equilateral patch of this order. `shapeSpacing` is the node spacing
   * that the body's shape asks for at any frequency; a resolution that the user sets overrides it.
   */
  edgeLength(order: number, shapeSpacing: number): number {
    const { pointsPerWavelength } = this.settings;
    // The far field's error falls with about this power of the spacing.
    const density = this.strictness ** (1 / (order + 1));
    const spacing = pointsPerWavelength
      ? this.wavelength / pointsPerWavelength
      : Math.min(
          this.wavelength / this.slowness / neededPointsPerWavelength(order) / density,
          shapeSpacing,
        );
    return spacing * Math.sqrt(nodesAtOrder(order) / EQUILATERAL_AREA);
  }

  /** The lowest order from `lowest` up that resolves a patch of this size. */
  orderFor(size: number, lowest: number, shapeSpacing: number): number {
    let order =
      this.settings.order ?? Math.min(Math.max(lowest, this.lowestOrder), this.highestOrder);
    while (order < this.highestOrder && size > this.edgeLength(order, shapeSpacing)) order++;
    return order;
  }
}
