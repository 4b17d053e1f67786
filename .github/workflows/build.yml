name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          # pip clones this checkout, which must not be a shallow one.
          fetch-depth: 0
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Check, test, build and test the bundle
        if: runner.os == 'Linux'
        run: bash .ci/run
      - name: Test
        if: runner.os != 'Linux'
        run: python run.py test
      - name: Build
        if: runner.os != 'Linux'
        run: python run.py build
      - name: Test the bundle's commands and the package
        if: runner.os != 'Linux'
        run: python run.py test build_spec/tests
      - uses: actions/upload-artifact@v7
        with:
          name: ltlgui-${{ runner.os }}
          path: dist/ltlgui-*
          compression-level: 0
          if-no-files-found: error
