"""Output files: found unwritable before the work starts, and replaced whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from certify.errors import InputError

PathLike = str | os.PathLike[str]


def bundled_certificates() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    return (
        package / "certificates" if (package / "certificates").is_dir() else package.parent / "certificates"
    )


def require_writable(path: PathLike) -> Path:
    with _writing(path):
        probe = _temporary_beside(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    return Path(path)


def require_writable_folder(path: PathLike) -> Path:
    """Creates the folder if it is missing."""
    with _writing(path):
        if Path(path).is_file():
            raise InputError(f"cannot write into {path}: it is a file, not a folder")
        Path(path).mkdir(parents=True, exist_ok=True)
    return require_writable(Path(path) / "certificate.json").parent


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[BinaryIO]:
    """The file at `path` changes only if the block finishes."""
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
    return destination.with_name(f".{destination.name[:100]}.{secrets.token_hex(4)}.tmp")


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"cannot write {path}: its folder does not exist or takes no files") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
