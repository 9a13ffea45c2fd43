"""What goes to stderr: complaints and progress. A failure to write there never changes the outcome."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from certify.text.layout import printable

QUIET_SECONDS = 1.0  # quicker work shows nothing, and does not wait for tqdm to load
REDRAW_SECONDS = 0.2

_DRAWING = threading.Lock()
if hasattr(os, "register_at_fork"):  # a worker must not start life halfway through an import or a write
    os.register_at_fork(
        before=_DRAWING.acquire, after_in_parent=_DRAWING.release, after_in_child=_DRAWING.release
    )


def warn(line: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError, ValueError):
            print(f"certify: {printable(line)}", file=sys.stderr, flush=True)


class _Bar(threading.Thread):
    """Draws from a thread of its own, so that the clock runs on through one long step."""

    def __init__(self, unit: str) -> None:
        super().__init__(daemon=True)
        self.unit, self.state, self.began = unit, (0, 0), time.monotonic()
        self.finished = threading.Event()

    def advance(self, done: int, total: int) -> None:
        self.state = done, total

    def run(self) -> None:
        if self.finished.wait(QUIET_SECONDS):
            return
        with suppress(OSError):
            while not self.finished.is_set():
                self._draw(self._line)
                self.finished.wait(REDRAW_SECONDS)
            self._draw(lambda width: " " * width + "\r")

    def _draw(self, line: Callable[[int], str]) -> None:
        with _DRAWING:
            width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
            print(f"\r{line(width)}", end="", file=sys.stderr, flush=True)

    def _line(self, width: int) -> str:
        from tqdm import tqdm

        (done, total), elapsed = self.state, time.monotonic() - self.began
        count = "{n}/{total} {unit} " if self.unit else ""
        layout = "{l_bar}{bar}| " + count + "[{elapsed}<{remaining}]" if total else "working [{elapsed}]"
        plain = not sys.stderr.encoding.lower().startswith("utf")
        meter = tqdm.format_meter(done, total, elapsed, width, ascii=plain, unit=self.unit, bar_format=layout)
        return str(meter).ljust(width)


@contextmanager
def progress_bar(unit: str = "") -> Iterator[Callable[[int, int], None] | None]:
    """A callback for (done, total); None unless stderr is a terminal. With no unit it shows a percentage."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    bar = _Bar(unit)
    bar.start()
    try:
        yield bar.advance
    finally:
        bar.finished.set()
        bar.join()
