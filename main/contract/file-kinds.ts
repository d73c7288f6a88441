/** What the file dialogs offer. A file's format is told by its content. */
export const fileKinds = {
  mesh: {
    name: 'Meshes',
    extensions: [
      'stl',
      'obj',
      'msh',
      'ply',
      'off',
      'bdf',
      'nas',
      'dat',
      'fem',
      'inp',
      'vtk',
      'vtu',
      'vtp',
      '3mf',
      'step',
      'stp',
      'iges',
      'igs',
      'mphtxt',
      'cdb',
      'unv',
      'k',
      'key',
      'dyn',
      'mesh',
      'gltf',
      'glb',
      'gdf',
      'txt',
      'mar',
      'toml',
      'json',
      'csv',
    ],
  },
  project: { name: 'EchoLU projects', extensions: ['echolu'] },
};
export type FileKind = keyof typeof fileKinds;

export function projectStem(name: string): string {
  return name.replace(/\.echolu$/i, '');
}

export function projectFileName(name: string): string {
  return projectStem(name) === name ? `${name}.echolu` : name;
}
