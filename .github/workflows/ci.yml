name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    name: Lint, test and package (${{ matrix.os }})
    strategy:
      fail-fast: false
      matrix:
        include:
          # The container holds the glibc floor at 2.35, whatever the runner has.
          - os: ubuntu-latest
            container: ubuntu:22.04
          - os: macos-latest
            targets: x86_64-apple-darwin, aarch64-apple-darwin
            package: --universal
          - os: windows-latest
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - if: matrix.container
        run: |
          apt-get update -q
          apt-get install -q -y --no-install-recommends build-essential ca-certificates curl git
      - uses: actions/checkout@v5
      - uses: dtolnay/rust-toolchain@master
        with:
          # This and the container below follow `rust-version` in Cargo.toml.
          toolchain: "1.95"
          components: rustfmt, clippy
          targets: ${{ matrix.targets }}
      - run: cargo fmt --all --check
      # `cargo xtask platforms` runs this very lint from Linux, for Windows and the Mac.
      - run: cargo clippy --locked --workspace --all-targets -- -D warnings
      - run: cargo xtask test
      - run: cargo xtask package ${{ matrix.package }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.os }}
          path: target/package/*.zip
          if-no-files-found: error
      - if: runner.os == 'Windows'
        run: mkdir target/endurance
      # The runner's own OpenGL is too old for the editor.
      - if: runner.os == 'Windows'
        uses: f3d-app/install-mesa-windows-action@v1
        with:
          path: ${{ github.workspace }}/target/endurance
      - if: runner.os != 'Linux'
        name: Open, draw, resize and close both editors fifty times
        # A Mac runner has no accelerated OpenGL, without which the editor does not open.
        continue-on-error: ${{ runner.os == 'macOS' }}
        run: cargo xtask endurance

  hosts:
    name: Third-party hosts, the editor's window, Wine and qemu
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v5
      - run: bash .ci/run

  release:
    name: Attach the zips to the release
    if: startsWith(github.ref, 'refs/tags/')
    needs: [build, hosts]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload "$GITHUB_REF_NAME" ./*.zip --clobber
