#!/usr/bin/env bash
# Builds the self-check page as one file, web/dist/nerode.html.
set -euo pipefail
cd "$(dirname "$0")"
target=wasm32-unknown-unknown
options=()

if [ ! -d "$(rustc --print target-libdir --target $target)" ] && ! rustup target add $target 2>/dev/null; then
  echo "rustup cannot add $target, so Debian's packages are used in its place" >&2
  tools=${XDG_CACHE_HOME:-$HOME/.cache}/nerode-wasm
  if [ ! -e "$tools/ready" ]; then
    mkdir -p "$tools"
    # The packages' own dependencies tell which versions of the libraries and the linker go with them.
    needs() { apt-cache depends "$1" | grep -oE "$2" | head -n 1; }
    apt-cache show rustc-web >/dev/null 2>&1 || apt-get update -qq
    std=$(needs libstd-rust-web-dev 'libstd-rust-web-[0-9.]+')
    llvm=$(needs "$std" 'libllvm[0-9]+')
    (cd "$tools" && apt-get download rustc-web rust-web-src libstd-rust-web-dev "$std" "$llvm" "lld-${llvm#libllvm}")
    for package in "$tools"/*.deb; do dpkg -x "$package" "$tools" && rm "$package"; done
    touch "$tools/ready"
  fi
  LD_LIBRARY_PATH=$(echo "$tools"/usr/lib/*-linux-gnu):$tools/usr/lib
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(echo "$tools"/usr/bin/wasm-ld-*)
  export RUSTC=$tools/usr/bin/rustc RUSTC_BOOTSTRAP=1 LD_LIBRARY_PATH CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
  options=("-Zbuild-std=std,panic_abort")
fi

# The stack holds the deepest nesting that the limits allow, and no path of this machine goes into the page.
CARGO_ENCODED_RUSTFLAGS=$(printf '%s\x1f%s' -Clink-arg=-zstack-size=16777216 "--remap-path-prefix=$HOME=~") \
  cargo build --release --locked --target $target --target-dir target "${options[@]}"

mkdir -p dist
while IFS= read -r line; do
  case $line in
    '<!-- module -->') gzip -9n <target/$target/release/nerode_web.wasm | base64 | tr -d '\n' ;;
    '<!-- script -->') cat page.js ;;
    *) printf '%s\n' "$line" ;;
  esac
done <page.html >dist/nerode.html
echo "Wrote web/dist/nerode.html"
