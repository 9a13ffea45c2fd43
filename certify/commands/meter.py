"""Turns the checker's count of its work into progress."""

from collections.abc import Callable

from certify.precision import give_way, giving_way

Progress = Callable[[int, int], None]  # (done, total)
PARTS = 1_000  # of one file


class Meter:
    """Each file counts the same. Within one it is an estimate, as some kinds plan their work part by part."""

    def __init__(self, progress: Progress | None, files: int = 1) -> None:
        self._progress, self._total = progress, files * PARTS
        self._finished = self._steps = self._shown = 0
        self._place = ""

    def count(self, place: str, steps: int, planned: int) -> None:
        if place != self._place:  # the plan counts a cell once, however many inequalities it has
            self._place, self._steps = place, self._steps + steps
            self._show(min(PARTS - 1, PARTS * self._steps // max(planned, 1)))

    def finish_file(self) -> None:
        self._finished, self._steps, self._place = self._finished + 1, 0, ""
        self._show(0)

    def _show(self, parts: int) -> None:
        done = self._finished * PARTS + parts
        if self._progress and done != self._shown:
            self._shown = done
            with giving_way():
                self._progress(done, self._total)
        give_way()
