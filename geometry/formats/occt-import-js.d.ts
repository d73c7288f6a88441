declare module 'occt-import-js' {
  export interface OcctMesh {
    name: string;
    attributes: { position: { array: number[] } };
    index: { array: number[] };
    /** The triangles of each face, both ends included. */
    brep_faces: { first: number; last: number }[];
  }

  export interface OcctNode {
    name: string;
    meshes: number[];
    children: OcctNode[];
  }

  export type OcctResult =
    { success: false } | { success: true; root: OcctNode; meshes: OcctMesh[] };

  export interface OcctParameters {
    linearUnit: 'millimeter';
    linearDeflectionType: 'bounding_box_ratio';
    linearDeflection: number;
    angularDeflection: number;
  }

  export type Occt = Record<
    'ReadStepFile' | 'ReadIgesFile',
    (content: Uint8Array, parameters: OcctParameters) => OcctResult
  >;

  export default function start(output: {
    print(line: string): void;
    printErr(line: string): void;
  }): Promise<Occt>;
}
