#!/bin/sh
# Installs what bibscan needs and lacks: system packages on Debian and Ubuntu, then bibscan itself
# into a virtual environment. Safe to run again.
#
#   deploy/install.sh [--develop | --test] [VENV]
#
# --develop links VENV (default: .venv) to this checkout instead of copying it; --test does that too,
# and adds what the tests need. PYTHON names another interpreter than python3.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
mode=copy
case "${1:-}" in
    --develop | --test) mode=${1#--} && shift ;;
    -*) echo "usage: $0 [--develop | --test] [VENV]" >&2 && exit 2 ;;
esac
venv=${1:-$checkout/.venv}
python=${PYTHON:-python3}

packages="python3 python3-venv tesseract-ocr tesseract-ocr-script-latn tesseract-ocr-ell tesseract-ocr-rus"
if [ "$mode" = test ]; then
    packages="$packages git postgresql systemd"
    packages="$packages fonts-dejavu-core fonts-liberation fonts-texgyre fonts-linuxlibertine fonts-cmu"
    # On Ubuntu the browser's packages have other names.
    if grep -qs '^ID=ubuntu' /etc/os-release; then
        packages="$packages chromium-browser chromium-chromedriver"
    else
        packages="$packages chromium chromium-driver"
    fi
fi

install_system_packages() {
    missing=
    for package in $packages; do
        dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "Installing:$missing"
    as_root=
    if [ "$(id -u)" != 0 ]; then
        command -v sudo > /dev/null || { echo "As root, run: apt-get install$missing" >&2 && exit 1; }
        as_root=sudo
    fi
    # One dead third-party source fails the update, though the packages that we need may be there.
    $as_root apt-get update -qq || true
    # shellcheck disable=SC2086
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

name_system_packages() {
    models=$(tesseract --list-langs 2> /dev/null || true)
    if echo "$models" | grep -q 'Latin$' && echo "$models" | grep -qx ell && echo "$models" | grep -qx rus; then
        [ "$mode" != test ] || echo "The tests also need what Debian calls: $packages"
        return 0
    fi
    cat >&2 << END
Install Python 3.11 or later, and Tesseract 5 with its Latin, Greek and Russian models. Then run this again.
  Fedora  dnf install tesseract tesseract-script-latin tesseract-langpack-ell tesseract-langpack-rus
  macOS   brew install tesseract tesseract-lang
  Debian calls them: $packages
END
    exit 1
}

if command -v apt-get > /dev/null && command -v dpkg-query > /dev/null; then
    install_system_packages
else
    name_system_packages
fi

if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "bibscan needs Python 3.11 or later. Name one, as in: PYTHON=python3.11 make setup" >&2
    exit 1
fi
[ -x "$venv/bin/pip" ] || "$python" -m venv "$venv"

pip_install() { "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$@"; }
if [ "$mode" = copy ]; then
    pip_install "$checkout"
elif ! cmp -s "$checkout/setup.cfg" "$venv/installed-$mode.cfg" || [ ! -x "$venv/bin/bibscan" ]; then
    echo "Installing bibscan into $venv"
    if [ "$mode" = test ]; then pip_install --editable "${checkout}[test]"; else pip_install --editable "$checkout"; fi
    cp "$checkout/setup.cfg" "$venv/installed-$mode.cfg"
fi
