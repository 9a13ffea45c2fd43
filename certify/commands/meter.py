"""Turns the checker's count of its work into calls of a progress callback."""

from collections.abc import Callable

from certify.precision import give_way, giving_way

Progress = Callable[[int, int], None]  # gets the work done and the total
PARTS = 1_000  # progress through one file is counted in this many parts


class Meter:
    """Reports progress through one file, which comes after `finished` others out of `files` in all.

    Every file has the same weight. Within a file the figure is an estimate, because some kinds of
    certificate plan their work one part at a time.
    """

    def __init__(self, progress: Progress | None, files: int = 1, finished: int = 0) -> None:
        self._progress, self._total = progress, files * PARTS
        self._start = self._shown = finished * PARTS
        self._steps, self._place = 0, ""

    def count(self, place: str, steps: int, planned: int) -> None:
        """Note that an inequality of `steps` steps is proved, out of `planned` steps for the file."""
        if place != self._place:  # the plan counts a cell once, however many inequalities it has
            self._place, self._steps = place, self._steps + steps
            self._show(min(PARTS - 1, PARTS * self._steps // max(planned, 1)))

    def finish_file(self) -> None:
        self._show(PARTS)

    def _show(self, parts: int) -> None:
        done = self._start + parts
        if self._progress and done != self._shown:
            self._shown = done
            with giving_way():
                self._progress(done, self._total)
        give_way()
