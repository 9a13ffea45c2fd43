"""Keeps finished jobs on disk, so that the same command can resume after it is stopped.

A record is only a hint: whoever reads one sends it through the checker again.
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, BinaryIO, Self


class Journal:
    """A file with one line for each job: its key, a tab, and its record as JSON.

    The file lies beside `output`, or else in the user's cache folder. It is removed when the work succeeds.
    """

    def __init__(self, settings: object, output: Path | None) -> None:
        # Other settings mean another file, so their leftovers are neither read nor disturbed.
        name = f"certify-{hashlib.sha256(repr(settings).encode()).hexdigest()[:16]}.progress"
        self._offsets: dict[bytes, int] = {}
        self._stream: BinaryIO | None = None
        with suppress(OSError, RuntimeError):  # without a journal the work is the same, only not resumable
            self._path = (output.parent if output else _cache_folder()) / name
            self._stream = self._path.open("a+b")
            self._stream.seek(0)
            offset = 0
            for line in self._stream:
                self._offsets[line[:64].partition(b"\t")[0]] = offset
                offset += len(line)

    def recall(self, key: object) -> Any:
        offset = self._offsets.get(str(key).encode())
        if self._stream is not None and offset is not None:
            with suppress(OSError, ValueError, RecursionError):
                self._stream.seek(offset)
                return json.loads(self._stream.readline().partition(b"\t")[2])
        return None

    def keep(self, key: object, record: object) -> None:
        if self._stream is not None:
            with suppress(OSError):
                # The line break comes first, to close any line that a kill cut short.
                self._stream.write(f"\n{key}\t{json.dumps(record, separators=(',', ':'))}".encode())
                self._stream.flush()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._stream is not None:
            with suppress(OSError):
                self._stream.close()
            with suppress(OSError):
                if kind is None or self._path.stat().st_size == 0:
                    self._path.unlink()


def _cache_folder() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "certify"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
