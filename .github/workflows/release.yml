# For a tag such as v0.1.0, drafts a release with a wheel, an archive and a VSIX for each platform.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu, vscode: linux-x64 }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, vscode: linux-arm64 }
          - { os: macos-15-intel, target: x86_64-apple-darwin, vscode: darwin-x64 }
          - { os: macos-15, target: aarch64-apple-darwin, vscode: darwin-arm64 }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, vscode: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      BINARY: unpacked/bin/hoverdoc${{ matrix.suffix }}
      HOVERDOC_OFFLINE: "1"
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.12" }
      - uses: actions/setup-node@v6
        with: { node-version: "20" }

      # On Linux it builds in a container with an old C library.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          maturin-version: v1.16.0
          rust-toolchain: stable
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out wheels

      # The archive and the VSIX hold the wheel's binary.
      - name: Install the wheel and run it
        run: |
          python -m pip install --no-index --target unpacked wheels/*.whl
          .ci/smoke "$BINARY" python
          mkdir dist
          cp wheels/*.whl dist

      - name: Make the archive
        run: |
          folder=hoverdoc-$TARGET
          mkdir "$folder"
          cp -r "$BINARY" README.md LICENSE NOTICE licenses docs "$folder"
          format=$([ "$RUNNER_OS" = Windows ] && echo zip || echo gztar)
          python -c "import shutil; shutil.make_archive('dist/$folder', '$format', '.', '$folder')"

      - name: Make the VSIX
        working-directory: editors/vscode
        run: |
          npm ci --ignore-scripts
          npm run package -- --binary "../../$BINARY" --target ${{ matrix.vscode }}
          mv ./*.vsix ../../dist

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with: { path: dist, merge-multiple: true }
      - working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum -- * >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes -- *
