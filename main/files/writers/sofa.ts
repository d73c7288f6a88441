// SOFA (AES69), which is netCDF-4 and so HDF5. Text is ASCII of fixed length, as libmysofa needs.
import { placeText } from '../../../geometry/planes/half-space.js';
import { distance, dot, length, pointAt, subtract, type Vector } from '../../../geometry/vector.js';
import manifest from '../../../package.json' with { type: 'json' };
import {
  coordinateValues,
  directionsOf,
  sizeOf,
  triplesOf,
  type Dataset,
} from '../../contract/dataset.js';
import { directionOfVector } from '../../contract/directions.js';
import { listenerOf, type Listener } from '../../observables/listener.js';

/** In metres. The format needs a distance, though the waves are plane. */
const NOMINAL_DISTANCE = 100;
const CARTESIAN = { Type: 'cartesian', Units: 'metre' };

type Texts = Record<string, string>;

/** Azimuth, elevation and distance of each source, as the listener sees it. */
function sourcePositions(dataset: Dataset, { centre, turned }: Listener): number[] {
  const places = triplesOf(dataset, 'source_');
  const directions = directionsOf(dataset, 'source');
  const rounded = (value: number): number => Number(value.toFixed(9)) + 0;
  return Array.from({ length: sizeOf(dataset.axes[1]) }, (_, at) => {
    const isNear = places.length > 0;
    const way = isNear ? subtract(pointAt(places, at), centre) : pointAt(directions, at);
    const { azimuth, elevation } = directionOfVector(turned?.map((axis) => dot(axis, way)) ?? way);
    const reach = isNear ? length(way) : NOMINAL_DISTANCE;
    return [rounded(azimuth + 360) % 360, elevation, reach].map(rounded);
  }).flat();
}

/** libmysofa takes two ears only at (0, h, 0) and (0, −h, 0), so the comment has their true places. */
function receiverPositions(places: Float64Array): ArrayLike<number> {
  if (places.length !== 6) return places;
  const half = distance(pointAt(places, 0), pointAt(places, 1)) / 2;
  return [0, half, 0, 0, -half, 0];
}

function commentOn(
  places: Float64Array,
  { centre, order }: Listener,
  isNear: boolean,
  sample: number,
): string {
  const sound = isNear
    ? 'Point sources, each over its free field at the listener, which it reaches'
    : 'Plane waves, which pass the listener';
  const ears = order.length === 2 ? order.map((at) => placeText(pointAt(places, at))) : undefined;
  return (
    `${sound} at sample ${sample}, counted from 0. In the model the listener is at ${placeText(centre)}` +
    (ears ? `, the left ear at ${ears[0]} and the right ear at ${ears[1]}.` : '.')
  );
}

/** Impulse responses by time, source and point. */
export async function sofaOf(dataset: Dataset, title: string): Promise<Uint8Array> {
  const { File, ready } = await import('h5wasm');
  const { FS } = await ready;
  const [samples, sources, points] = dataset.axes.map(sizeOf);
  const sizes: Record<string, number> = { I: 1, C: 3, R: points, E: 1, N: samples, M: sources };
  const moments = coordinateValues(dataset, 'time');
  const rate = Number((1 / (moments[1] - moments[0])).toPrecision(9));
  const places = triplesOf(dataset);
  const listener = listenerOf(places);
  const isNear = coordinateValues(dataset, 'source_x').length > 0;
  const [{ values }] = dataset.quantities;

  const file = new File('responses.sofa', 'w', { track_order: true, libver: 'v108' });
  const describe = (object: Pick<typeof file, 'create_attribute'>, texts: Texts): void => {
    for (const [name, text] of Object.entries(texts)) {
      const plain = text.replace(/[^ -~]/g, '?');
      object.create_attribute(name, plain, [], `A${Math.max(plain.length, 1)}`);
    }
  };
  const put = (name: string, axes: string, data: ArrayLike<number>, texts: Texts = {}): void => {
    const names = axes.split('');
    const variable = file.create_dataset({
      name,
      data: Float64Array.from(data),
      shape: names.map((axis) => sizes[axis]),
      track_order: true,
    });
    names.forEach((axis, at) => variable.attach_scale(at, `/${axis}`));
    describe(variable, texts);
  };
  try {
    for (const [name, size] of Object.entries(sizes)) {
      file
        .create_dataset({ name, data: new Float32Array(size), shape: [size], track_order: true })
        .make_scale(
          `This is a netCDF dimension but not a netCDF variable.${String(size).padStart(10)}`,
        );
    }
    // The standard counts a source from the origin, and libmysofa from the listener. Both hold for a
    // plane wave; otherwise the file's origin is moved to the listener.
    const position: Vector = isNear || listener.turned ? [0, 0, 0] : listener.centre;
    put('ListenerPosition', 'IC', position, CARTESIAN);
    put('ReceiverPosition', 'RCI', receiverPositions(places), CARTESIAN);
    put('SourcePosition', 'MC', sourcePositions(dataset, listener), {
      Type: 'spherical',
      Units: 'degree, degree, metre',
    });
    put('EmitterPosition', 'ECI', [0, 0, 0], CARTESIAN);
    put('ListenerUp', 'IC', [0, 0, 1]);
    put('ListenerView', 'IC', [1, 0, 0], CARTESIAN);
    put(
      'Data.IR',
      'MRN',
      values.map((_, at) => {
        const trace = Math.floor(at / samples);
        const point = listener.order[trace % points];
        return values[((at % samples) * sources + Math.floor(trace / points)) * points + point];
      }),
    );
    put('Data.SamplingRate', 'I', [rate], { Units: 'hertz' });
    put('Data.Delay', 'IR', new Float64Array(points));
    const now = new Date().toISOString().slice(0, 19).replace('T', ' ');
    describe(file, {
      Conventions: 'SOFA',
      Version: '1.0',
      // That convention is for two ears.
      SOFAConventions: points === 2 ? 'SimpleFreeFieldHRIR' : 'GeneralFIR',
      SOFAConventionsVersion: '1.0',
      APIName: 'EchoLU',
      APIVersion: manifest.version,
      AuthorContact: '',
      Comment: commentOn(places, listener, isNear, Math.round(-moments[0] * rate)),
      DataType: 'FIR',
      License: 'No license provided, ask the author for permission',
      Organization: '',
      RoomType: 'free field',
      DateCreated: now,
      DateModified: now,
      Title: title,
      DatabaseName: 'EchoLU',
      ListenerShortName: title,
    });
  } finally {
    file.close();
  }
  const bytes = FS.readFile(file.filename);
  FS.unlink(file.filename);
  return bytes;
}
