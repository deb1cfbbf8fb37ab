name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  binary:
    strategy:
      matrix:
        include:
          - {os: ubuntu-latest, target: x86_64-unknown-linux-gnu, flags: -C target-feature=+crt-static}
          - {os: macos-latest, target: aarch64-apple-darwin}
          - {os: macos-latest, target: x86_64-apple-darwin}
          - {os: windows-latest, target: x86_64-pc-windows-msvc, flags: -C target-feature=+crt-static, suffix: .exe}
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      PROGRAM: nerode${{ matrix.suffix }}
      RUSTFLAGS: ${{ matrix.flags }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add "$TARGET"
      - run: cargo build --release --locked --target "$TARGET"
      - name: Grade the starter course
        run: |
          program=$PWD/target/$TARGET/release/$PROGRAM
          "$program" init course && cd course && "$program" grade assignments/hw1.yaml submissions/hw1
      - run: mkdir dist && cp "target/$TARGET/release/$PROGRAM" . && tar -czf "dist/nerode-$TARGET.tar.gz" "$PROGRAM" LICENSE README.md docs
      - uses: actions/upload-artifact@v4
        with: {name: "${{ matrix.target }}", path: dist}

  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && web/build.sh
      - uses: actions/upload-artifact@v4
        with: {name: page, path: web/dist}

  publish:
    needs: [binary, page]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: {merge-multiple: true}
      - run: sha256sum -- * > SHA256SUMS && gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes -- *
        env:
          GH_TOKEN: ${{ github.token }}
