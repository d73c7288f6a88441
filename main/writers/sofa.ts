// SOFA (AES69), which is netCDF-4 and so HDF5. Text is ASCII of fixed length, as libmysofa needs.
import manifest from '../../package.json' with { type: 'json' };
import { coordinateValues, sizeOf, triplesOf, type Dataset } from '../contract/dataset.js';

/** In metres. The format needs a distance, though the waves are plane. */
const NOMINAL_DISTANCE = 100;
const CARTESIAN = { Type: 'cartesian', Units: 'metre' };

type Texts = Record<string, string>;

/** Impulse responses by time, source and point. */
export async function sofaOf(dataset: Dataset, title: string): Promise<Uint8Array> {
  const { File, ready } = await import('h5wasm');
  const { FS } = await ready;
  const [samples, sources, points] = dataset.axes.map(sizeOf);
  const sizes: Record<string, number> = { I: 1, C: 3, R: points, E: 1, N: samples, M: sources };
  const moments = coordinateValues(dataset, 'time');
  const rate = Number((1 / (moments[1] - moments[0])).toPrecision(9));
  const [azimuths, elevations] = ['azimuth', 'elevation'].map((angle) =>
    coordinateValues(dataset, `source_${angle}`),
  );
  const positions = Array.from(azimuths, (azimuth, at) => {
    const [sine, cosine] = [Math.sin, Math.cos].map((of) => of((elevations[at] * Math.PI) / 180));
    const isOverPole = cosine < -1e-12;
    const elevation =
      Math.abs(elevations[at]) <= 90 ? elevations[at] : (180 / Math.PI) * Math.asin(sine);
    return [(((azimuth + (isOverPole ? 180 : 0)) % 360) + 360) % 360, elevation, NOMINAL_DISTANCE];
  });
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
    put('ListenerPosition', 'IC', [0, 0, 0], CARTESIAN);
    put('ReceiverPosition', 'RCI', triplesOf(dataset), CARTESIAN);
    put('SourcePosition', 'MC', positions.flat(), {
      Type: 'spherical',
      Units: 'degree, degree, metre',
    });
    put('EmitterPosition', 'ECI', [0, 0, 0], CARTESIAN);
    put('ListenerUp', 'IC', [0, 0, 1]);
    put('ListenerView', 'IC', [1, 0, 0], CARTESIAN);
    put(
      'Data.IR',
      'MRN',
      values.map((_, at) => values[(at % samples) * sources * points + Math.floor(at / samples)]),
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
      Comment: `Plane waves, which pass the origin at sample ${Math.round(-moments[0] * rate)}, counted from 0.`,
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
