export interface NumberType {
  bytes: number;
  integer: boolean;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

const whole = (bytes: number, get: NumberType['get']): NumberType => ({
  bytes,
  integer: true,
  get,
});

export const DOUBLE: NumberType = {
  bytes: 8,
  integer: false,
  get: (view, at, little) => view.getFloat64(at, little),
};

/** By their names in PLY and VTK's XML files, in lower case. */
export const NUMBER_TYPES = new Map<string, NumberType>([
  ['int8', whole(1, (view, at) => view.getInt8(at))],
  ['uint8', whole(1, (view, at) => view.getUint8(at))],
  ['int16', whole(2, (view, at, little) => view.getInt16(at, little))],
  ['uint16', whole(2, (view, at, little) => view.getUint16(at, little))],
  ['int32', whole(4, (view, at, little) => view.getInt32(at, little))],
  ['uint32', whole(4, (view, at, little) => view.getUint32(at, little))],
  ['int64', whole(8, (view, at, little) => Number(view.getBigInt64(at, little)))],
  ['uint64', whole(8, (view, at, little) => Number(view.getBigUint64(at, little)))],
  ['float32', { bytes: 4, integer: false, get: (view, at, little) => view.getFloat32(at, little) }],
  ['float64', DOUBLE],
]);

export function decodeNumbers(
  bytes: Buffer,
  type: NumberType,
  littleEndian: boolean,
): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Float64Array(Math.floor(bytes.length / type.bytes)).map((_, index) =>
    type.get(view, index * type.bytes, littleEndian),
  );
}
