#!/bin/sh
# Installs what a task needs, and builds dist/. Usage: setup.sh [demo|test|bench|lint]; with no task, all of them.
set -eu
cd "$(dirname "$0")/.."

build="build-essential libsimde-dev lv2-dev libx11-dev libxext-dev"
wasi="clang lld wasi-libc libclang-rt-dev-wasm32"
demo="$build $wasi lilv-utils"
test="$demo libclang-rt-dev liblilv-dev lv2file sordi ardour jalv jackd2
  xvfb xauth xdotool x11-utils imagemagick chromium sox flac ffmpeg locales git"
bench="$demo liblilv-dev lv2-examples mda-lv2 x42-plugins dpf-plugins-lv2 libfftw3-dev sox flac chromium time"
lint="$build $wasi liblilv-dev clang-format clang-tidy git"

case "${1:-all}" in
  demo) wanted=$demo ;;
  test) wanted=$test ;;
  bench) wanted=$bench ;;
  lint) wanted=$lint ;;
  all) wanted="$test $bench $lint" ;;
  *) echo "usage: setup.sh [demo|test|bench|lint]" >&2 && exit 2 ;;
esac

install_system_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not a Debian system. Make sure that you have what these Debian packages hold:" $wanted >&2
    return
  fi
  missing=""
  for package in $wanted; do
    dpkg-query -W -f '${db:Status-Abbrev}\n' "$package" 2>/dev/null | grep -q '^ii' || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0

  sudo=""
  if [ "$(id -u)" != 0 ]; then
    printf 'These system packages are missing:%s\nInstall them with sudo apt-get? [y/N] ' "$missing" >&2
    read -r answer || answer=""
    case "$answer" in
      y | Y | yes) sudo=sudo ;;
      *) echo "Nothing was installed. To do it yourself: sudo apt-get install$missing" >&2 && exit 1 ;;
    esac
  fi
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

install_system_packages
if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
  npm ci --ignore-scripts --no-audit --no-fund
  cp package-lock.json node_modules/.installed-lock.json
fi
[ "${1:-all}" = lint ] || npm run --silent build
