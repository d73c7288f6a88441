name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, so that its C library is old enough for most users.
        os: [ubuntu-22.04, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      ECHOLU_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      ECHOLU_REQUIRE_ELECTRON: '1'
      OPENBLAS_VERSION: 0.3.30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm

      - name: Fetch OpenBLAS
        if: runner.os == 'Windows'
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          cd "$RUNNER_TEMP"
          gh release download "v$OPENBLAS_VERSION" --repo OpenMathLib/OpenBLAS --pattern "OpenBLAS-$OPENBLAS_VERSION-x64.zip"
          7z x "OpenBLAS-$OPENBLAS_VERSION-x64.zip" -oopenblas
          folder=$(dirname "$(dirname "$(find openblas -name libopenblas.lib | head -1)")")
          curl -fsSL -o "$folder/LICENSE" "https://raw.githubusercontent.com/OpenMathLib/OpenBLAS/v$OPENBLAS_VERSION/LICENSE"
          echo "OPENBLAS_DIR=$(cygpath -am "$folder")" >> "$GITHUB_ENV"

      - name: Fetch Eigen
        if: runner.os != 'Linux'
        run: |
          cd "$RUNNER_TEMP"
          curl -fsSL https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz | tar -xz
          echo "EIGEN_DIR=$RUNNER_TEMP/eigen-3.4.0" >> "$GITHUB_ENV"

      - run: npm run build
      - name: Fetch Electron
        run: node node_modules/electron/install.js
      - name: Test the addon, and walk through the window
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npx vitest run test/native test/app/electron.test.ts

      - run: npm run package
      - name: Run a job with the packaged command line
        run: |
          case $RUNNER_OS in
            Linux) echolu=(output/packages/linux-unpacked/echolu) ;;
            macOS) echolu=(output/packages/mac*/EchoLU.app/Contents/Resources/bin/echolu) ;;
            Windows) echolu=(output/packages/win-unpacked/resources/bin/echolu.cmd) ;;
          esac
          "${echolu[0]}" factor shape:sphere,radius=1 --wavenumber 2 -o output/sphere.echolu
          "${echolu[0]}" verify output/sphere.echolu

      - uses: actions/upload-artifact@v4
        with:
          name: EchoLU-${{ runner.os }}
          if-no-files-found: error
          path: |
            output/packages/*.AppImage
            output/packages/*.deb
            output/packages/*.dmg
            output/packages/*.exe
