# Sourced by the other scripts. It makes .venv on first use, and updates it when the dependencies change.
root=$(CDPATH= cd -- "$(dirname -- "$0")/.." && pwd)
venv=$root/.venv

# prepare SET: install that set of packages, unless that has been done. install.py lists the sets.
prepare() {
    if [ "$(cat "$venv/location" 2>/dev/null || echo "$root")" != "$root" ]; then
        rm -rf "$venv"  # a virtual environment does not survive a move
    fi
    if cat "$root/pyproject.toml" "$root/requirements.lock" | cmp -s - "$venv/installed-$1"; then
        return
    fi
    if ! "$venv/bin/python" -c 'import pip' 2>/dev/null; then
        "$(find_python)" -m venv --clear "$venv" >&2 2>/dev/null ||
            { echo "certify: needs Python 3.11 or later, with its venv module; set PYTHON to one" >&2; exit 3; }
    fi
    echo "$root" >"$venv/location"
    "$venv/bin/python" "$root/scripts/install.py" "$1" >&2 || exit 3
}

find_python() {
    for python in ${PYTHON:+"$PYTHON"} python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$python"
            return
        fi
    done
}
