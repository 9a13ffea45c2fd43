# Sourced by the other scripts: makes .venv on first use, and again when pyproject.toml changes.
root=$(CDPATH= cd -- "$(dirname -- "$0")/.." && pwd)
venv=$root/.venv

# prepare [EXTRA]: install the package, with that extra, unless that has been done.
prepare() {
    stamp=$venv/installed-${1:-base}
    if cmp -s "$root/pyproject.toml" "$stamp" && [ "$(cat "$venv/location" 2>/dev/null)" = "$root" ]; then
        return
    fi
    if [ "$(cat "$venv/location" 2>/dev/null || echo "$root")" != "$root" ]; then
        rm -rf "$venv"  # a virtual environment does not survive a move
    fi
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
        "$(find_python)" -m venv --clear "$venv" >&2 2>/dev/null ||
            { echo "certify: needs Python 3.11 or later, with its venv module; set PYTHON to one" >&2; exit 3; }
    fi
    echo "certify: installing into $venv" >&2
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$root${1:+[$1]}" >&2 ||
        { echo "certify: the installation failed" >&2; exit 3; }
    echo "$root" >"$venv/location"
    cp "$root/pyproject.toml" "$stamp"
    cp "$root/pyproject.toml" "$venv/installed-base"
}

find_python() {
    for python in ${PYTHON:+"$PYTHON"} python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$python"
            return
        fi
    done
}
