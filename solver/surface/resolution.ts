import { EQUILATERAL_AREA } from '../mesh/shapes/shape.js';
import { wavenumberOf, type Settings } from '../settings.js';
import { nodesAtOrder } from './patches.js';

/** The points per wavelength that each order needs for a 1 % far field. */
const POINTS_PER_WAVELENGTH = [18, 16, 10, 8.5, 7.5, 7, 6.5, 6.5];
/** Larger triangles are cut up: above this order the quadrature costs more than it saves. */
const HIGHEST_CHOSEN_ORDER = 5;

export function neededPointsPerWavelength(order: number): number {
  return POINTS_PER_WAVELENGTH[order - 1];
}

/** What a patch must resolve. */
export class Resolution {
  readonly highestOrder: number;
  readonly wavelength: number;

  constructor(private readonly settings: Settings) {
    this.wavelength = (2 * Math.PI) / wavenumberOf(settings);
    this.highestOrder = settings.order ?? HIGHEST_CHOSEN_ORDER;
  }

  /**
   * The longest edge of an equilateral patch of this order. `shapeSpacing` is the node spacing
   * that the body's shape asks for at any frequency; a resolution that the user sets overrides it.
   */
  edgeLength(order: number, shapeSpacing: number): number {
    const { pointsPerWavelength } = this.settings;
    const spacing = pointsPerWavelength
      ? this.wavelength / pointsPerWavelength
      : Math.min(this.wavelength / neededPointsPerWavelength(order), shapeSpacing);
    return spacing * Math.sqrt(nodesAtOrder(order) / EQUILATERAL_AREA);
  }

  /** The lowest order from `lowest` up that resolves a patch of this size. */
  orderFor(size: number, lowest: number, shapeSpacing: number): number {
    let order = this.settings.order ?? Math.min(lowest, this.highestOrder);
    while (order < this.highestOrder && size > this.edgeLength(order, shapeSpacing)) order++;
    return order;
  }
}
