"""Reads certificates from wherever a caller has them, and writes files whole or not at all."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, BinaryIO, ClassVar, Protocol

from certify.check.reader import quote
from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.errors import InputError

BUNDLED = "bundled:"
IN_MEMORY = "the certificate"  # what a message calls one that has no file


class Returned(Protocol):
    """A certificate object, or a result that holds some."""

    __dataclass_fields__: ClassVar[dict[str, Any]]


PathLike = str | os.PathLike[str]
CertificateLike = PathLike | bytes | Returned


@dataclass(frozen=True)
class Source:
    """A certificate's bytes, not yet checked."""

    data: bytes = field(repr=False)
    path: Path | None = None

    @property
    def name(self) -> str:
        return IN_MEMORY if self.path is None else str(self.path)


class UnreadableError(InputError):
    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(path, reason)
        self.path, self.reason = path, reason

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}"


def read_certificate(given: CertificateLike, limits: Limits = DEFAULT_LIMITS) -> Source:
    """Read one certificate, given as a path, `bundled:NAME`, its bytes, or what another call returned.

    Reading stops soon after the limit on size, and the checker then reports that limit.
    """
    found = certificates_in(given)
    if len(found) != 1:
        raise InputError(f"expected one certificate, found {len(found)}; pass the one that you mean")
    if isinstance(found[0], Source):
        return found[0]
    path, data = locate(found[0]), bytearray()
    try:
        with path.open("rb") as stream:
            while len(data) <= limits.max_bytes and (block := stream.read(1 << 20)):
                data += block
    except (OSError, ValueError) as error:  # ValueError: a NUL in the name
        raise UnreadableError(path, f"cannot read the file: {getattr(error, 'strerror', error)}") from None
    return Source(bytes(data), path)


def certificates_in(given: object) -> list[Path | Source]:
    """Return the paths and certificates in an argument, which may be a collection. No file is read."""
    if isinstance(given, str | os.PathLike):
        if not os.fspath(given):  # an unset variable must not turn into other files' verdicts
            raise InputError("an empty path was given")
        return [Path(os.fsdecode(given))]
    if isinstance(given, bytes | bytearray | memoryview):
        return [Source(bytes(given))]
    if isinstance(given, Iterable) and not isinstance(given, dict):
        return [found for item in given for found in certificates_in(item)]
    held: list[Path | Source] = [*_held_by(given)] if is_dataclass(given) else []
    if not held:
        raise InputError(f"expected a path, {BUNDLED}NAME or a certificate, found {quote(given)}")
    if not given:  # its pieces are valid, and their verdict would pass for one on the target
        raise InputError("this result does not prove its target; pass the certificates that you mean")
    return held


def _held_by(value: object) -> Iterator[Source]:
    data = getattr(value, "data", None) or getattr(value, "certificate", None)
    if isinstance(value, Source):
        yield value
    elif isinstance(data, bytes):
        yield Source(data, getattr(getattr(value, "report", None), "path", None))
    elif is_dataclass(value):
        yield from _held_by(tuple(getattr(value, member.name) for member in fields(value)))
    elif isinstance(value, tuple):
        for item in value:
            yield from _held_by(item)


def locate(path: Path) -> Path:
    """Return the file that `bundled:NAME` stands for, with or without `.json`. Other paths stay the same."""
    if not str(path).startswith(BUNDLED) or os.path.lexists(path):
        return path
    stored = {file.stem: file for file in bundled_certificates().glob("*.json")}
    name = str(path).removeprefix(BUNDLED).lower().removesuffix(".json")
    if name not in stored:
        raise UnreadableError(path, f"no bundled certificate has this name; try {', '.join(sorted(stored))}")
    return stored[name]


def bundled_certificates() -> Path:
    """Return the folder of stored certificates. It is in the package, or beside it in a checkout."""
    package = Path(__file__).parent
    return (
        package / "certificates" if (package / "certificates").is_dir() else package.parent / "certificates"
    )


def require_writable(path: PathLike) -> Path:
    """Raise `InputError` now if the file could not be written later. The file itself is not touched."""
    with _writing(path):
        probe = _temporary_beside(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    return Path(path)


def require_writable_folder(path: PathLike) -> Path:
    """Create the folder if it is missing, and raise `InputError` if no file can be written in it."""
    with _writing(path):
        if Path(path).is_file():
            raise InputError(f"cannot write into {path}: it is a file, not a folder")
        Path(path).mkdir(parents=True, exist_ok=True)
    return require_writable(Path(path) / "certificate.json").parent


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[BinaryIO]:
    """Provide a stream whose bytes replace the file at `path`, but only if the block finishes."""
    with _writing(path):
        temporary, destination = _temporary_beside(path), Path(path).resolve()
        try:
            with temporary.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if destination.exists():
                temporary.chmod(destination.stat().st_mode)
            temporary.replace(destination)
        finally:
            temporary.unlink(missing_ok=True)


def write_atomically(path: PathLike, data: bytes) -> None:
    with atomic_writer(path) as stream:
        stream.write(data)


def _temporary_beside(path: PathLike) -> Path:
    destination = Path(path).resolve()  # write through a link, not over it
    if destination.is_dir() or os.fspath(path).endswith(("/", os.sep)):
        raise InputError(f"cannot write {path}: it names a folder, not a file")
    if destination.exists() and not (destination.is_file() and os.access(destination, os.W_OK)):
        raise InputError(f"cannot write {path}: it is read-only, or not a regular file")
    return destination.with_name(f".{destination.name[:100]}.{os.urandom(4).hex()}.tmp")


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"cannot write {path}: its folder does not exist or takes no files") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
