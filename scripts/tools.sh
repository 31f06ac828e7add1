# shellcheck shell=bash
# Sourced by the other scripts: finds or installs what they need, and says what it installs.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Outside the checkout, so that a fresh clone reuses them.
cache=${SIGMAFIX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sigmafix}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target-native}
export PATH=$cache/tools/bin:$cache/node/node_modules/.bin:$PATH:$HOME/.cargo/bin
wasm_environment=("CARGO_TARGET_DIR=$cache/target-wasm")

have() { command -v "$1" >/dev/null 2>&1; }

debian_install() {
  if ! have apt-get; then
    echo "Please install these, then run this again: $*" >&2
    exit 1
  fi
  echo "Installing Debian packages: $*"
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

need_rust() {
  have cc || debian_install build-essential
  have cargo || debian_install rustc-web cargo-web ca-certificates
}

need_node() {
  { have node && have npm; } || debian_install nodejs npm
  # Playwright refuses to run on the Node.js 18 of Debian 12.
  if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
    echo "Installing Node.js 20 into $cache/node"
    npm install --prefix "$cache/node" --no-audit --no-fund node@20
    hash -r
  fi
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    echo "Installing the npm packages in package.json"
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

need_wasm_target() {
  [ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown)" ] && return
  if [ ! -e "$cache/use-debian-rust" ] && have rustup; then
    echo "Installing Rust's wasm32 target with rustup"
    rustup target add wasm32-unknown-unknown && return
    echo "rustup cannot download it here; using Debian's compiler and its library sources instead"
  fi
  local packages=(rustc-web cargo-web rust-web-src rust-web-llvm lld-22)
  dpkg -s "${packages[@]}" >/dev/null 2>&1 || debian_install "${packages[@]}"
  mkdir -p "$cache" && touch "$cache/use-debian-rust"
  # RUSTC_BOOTSTRAP only lets Cargo build the standard library. Our source is stable Rust.
  wasm_environment+=(
    "PATH=$cache/tools/bin:/usr/bin:$PATH"
    RUSTC_BOOTSTRAP=1
    "CARGO_UNSTABLE_BUILD_STD=std,panic_abort"
  )
}

# need_crate COMMAND CRATE VERSION [FLAG...]
need_crate() {
  have "$1" && [ "$("$1" --version)" = "$1 $3" ] && return
  echo "Installing $2 $3 into $cache/tools (a few minutes, once)"
  CARGO_TARGET_DIR=$cache/target-tools \
    cargo install --debug --force --root "$cache/tools" --bin "$1" "$2@$3" "${@:4}"
}

need_site_tools() {
  need_rust
  need_node
  need_wasm_target
  need_crate trunk trunk 0.21.14 --locked
  local bindgen_version
  bindgen_version=$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' Cargo.toml)
  need_crate wasm-bindgen wasm-bindgen-cli "$bindgen_version"
  rm -rf "$cache/target-tools"
}

need_chromium() {
  node scripts/browsers.mjs chromium || debian_install chromium fonts-dejavu-core
}

need_firefox() {
  node scripts/browsers.mjs firefox || debian_install firefox-esr
}

# need_python PACKAGE...: installs them into a private environment, put first on the path.
need_python() {
  python3 -c "import ensurepip" 2>/dev/null || debian_install python3 python3-venv
  [ -x "$cache/python/bin/pip" ] || python3 -m venv "$cache/python"
  if ! "$cache/python/bin/pip" show "$@" 2>&1 >/dev/null | { ! grep -q "not found"; }; then
    echo "Installing Python packages into $cache/python: $*"
    "$cache/python/bin/pip" install -q "$@"
  fi
  export PATH=$cache/python/bin:$PATH
}
