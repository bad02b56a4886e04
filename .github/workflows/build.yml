# Builds, tests and packages on all three systems.
name: Build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  CARGO_INCREMENTAL: 0

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - name: Keep line ends as they are committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Rust
        run: |
          rustup toolchain install 1.95 --profile minimal --component clippy --component rustfmt
          rustup default 1.95
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: |
          choco install nsis --yes --no-progress
          Add-Content $env:GITHUB_PATH "${env:ProgramFiles(x86)}\NSIS"
      - name: Lint
        if: runner.os == 'Linux'
        run: cargo xtask lint
      - name: Bundle
        run: cargo xtask bundle
      - uses: actions/upload-artifact@v4
        with:
          name: imago-${{ runner.os }}
          path: |
            target/bundled/imago-[0-9]*
            target/bundled/*.deb
            target/bundled/SHA256SUMS
          if-no-files-found: error
      - name: Test
        run: cargo xtask test --locked
