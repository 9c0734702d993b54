# Builds the addon for each platform, tests it there, and packs one tarball that holds all the binaries.
# This workflow has not been run.
name: Binaries

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest images, so that the binaries ask for the oldest system libraries.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15-intel, macos-14, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci --ignore-scripts
      - run: npm run build
      - run: npx vitest run --project unit test/kernels
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.os }}
          path: prebuilds
          if-no-files-found: error

  pack:
    needs: build
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: binary-*
          path: prebuilds
          merge-multiple: true
      - run: npm ci --ignore-scripts
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: sharpwave-*.tgz
          if-no-files-found: error
