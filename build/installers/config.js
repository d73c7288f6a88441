/** For electron-builder. */
export const config = {
  appId: 'org.echolu.app',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  directories: { output: 'output/packages', buildResources: 'build/installers' },
  files: [
    'dist/{echolu,electron}.js',
    'dist/{worker.cjs,preload.cjs,echolu.node,*.dll}',
    'dist/renderer/**',
    'assets/examples/**',
    'LICENSE',
    // Manifold needs these only for its own command line.
    '!node_modules/{@gltf-transform/extensions,@gltf-transform/functions,@img,@jscadui,sharp}/**',
  ],
  // Worker threads, the dynamic loader and the command line all need real files.
  asar: false,
  // The addon uses Node-API alone, so one build serves Node and Electron.
  npmRebuild: false,
  publish: null,
  fileAssociations: [
    { ext: 'echolu', name: 'EchoLU project', mimeType: 'application/x-echolu', role: 'Editor' },
  ],
  linux: {
    target: ['AppImage', 'deb'],
    executableName: 'echolu',
    category: 'Science',
    maintainer: 'The EchoLU project',
  },
  mac: {
    target: 'dmg',
    category: 'public.app-category.productivity',
    minimumSystemVersion: '13.3',
    extraResources: { from: 'build/installers/echolu.sh', to: 'bin/echolu' },
  },
  win: {
    target: 'nsis',
    extraResources: { from: 'build/installers/echolu.cmd', to: 'bin/echolu.cmd' },
  },
  nsis: { include: 'build/installers/command-line.nsh' },
};

/** The command line is the app's own executable, run as Node. */
export const fuses = {
  runAsNode: true,
  enableCookieEncryption: true,
  enableNodeOptionsEnvironmentVariable: false,
  enableNodeCliInspectArguments: false,
  grantFileProtocolExtraPrivileges: false,
  resetAdHocDarwinSignature: true,
};
