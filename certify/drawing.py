"""Saves a Matplotlib figure for `--plot`. Equal results give equal files, and users' text stays text."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from certify.errors import InputError
from certify.files import PathLike, atomic_writer, require_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each format, with the metadata that leaves the date out.
FORMATS: dict[str, dict[str, None]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#777777"


def require_plottable(path: PathLike) -> None:
    """Refuse, before any work starts, a path that no figure can be saved to."""
    if Path(path).suffix.lower() not in FORMATS:
        raise InputError(f"plot: the name {path} must end in {', '.join(FORMATS)}")
    require_writable(path)
    import_module("matplotlib")


@contextmanager
def figure_saved_to(path: PathLike, width: float, height: float) -> Iterator["Figure"]:
    """Give an empty figure of this size in inches, and save it when the block ends."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    suffix = Path(path).suffix.lower()
    plain_text = rc_context({"text.parse_math": False, "text.usetex": False, "svg.hashsalt": "certify"})
    with plain_text, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        for axes in figure.axes:
            axes.spines[["top", "right"]].set_visible(False)
        with atomic_writer(path) as stream:
            figure.savefig(stream, format=suffix[1:], dpi=150, metadata=FORMATS[suffix])
