import { ARROW_KEYS, vectorToward } from './angles.js';
import { FITTED, type Pose } from './camera-rig.js';

export const CAMERA_HELP =
  'Drag or use the arrow keys to orbit, with Shift to pan. Scroll or use + and − to zoom. F fits.';

const ORBIT_DEGREES = 10;
const PAN_RADII = 0.1;
const ZOOM_FACTOR = 1.25;

export function cameraMoveFor(
  key: string,
  hasShift: boolean,
): ((pose: Pose) => Partial<Pose>) | undefined {
  const arrow = ARROW_KEYS[key];
  if (arrow) {
    const [right, up] = arrow;
    return ({ azimuth, elevation, target, magnification }) => {
      if (!hasShift) {
        return {
          azimuth: azimuth + ORBIT_DEGREES * right,
          elevation: elevation + ORBIT_DEGREES * up,
        };
      }
      const step = PAN_RADII / magnification;
      return {
        target: vectorToward({ azimuth: azimuth + 90, elevation: 0 }, step * right)
          .add(vectorToward({ azimuth, elevation: elevation + 90 }, step * up))
          .add(target),
      };
    };
  }
  if (key === '+' || key === '=')
    return (pose) => ({ magnification: pose.magnification * ZOOM_FACTOR });
  if (key === '-') return (pose) => ({ magnification: pose.magnification / ZOOM_FACTOR });
  return ['f', 'F', 'Home'].includes(key) ? () => FITTED : undefined;
}
