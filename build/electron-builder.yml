appId: org.echolu.app
directories:
  output: output/packages
files:
  - dist/**
  - assets/**
# A worker thread and the dynamic loader need real files.
asarUnpack:
  - dist/worker.js
  - dist/*.node
  - node_modules/**
npmRebuild: false
fileAssociations:
  - ext: echolu
    name: EchoLU project
    mimeType: application/x-echolu
    role: Editor
electronFuses:
  runAsNode: false
  enableCookieEncryption: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
