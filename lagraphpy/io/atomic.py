"""Writing a file so that it is either complete or untouched."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import secrets
import shutil
import sys
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

from lagraphpy.io.inputs import COMPRESSED, Location

# Ctrl-C waits for a write to end, and xz packs about 1 MB a second.
_SLOW_BYTES = 1 << 16


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """Yield a temporary binary file that replaces ``path`` if the block succeeds, and vanishes if not."""
    path = os.path.expanduser(path)
    if os.path.exists(path) and not os.path.isfile(path):
        # A pipe or a device must be written to, not replaced.
        with open(path, "wb") as device:
            yield device
        return
    # Replacing what a link points to keeps the link.
    folder, name = os.path.split(final := os.path.realpath(path))
    temporary = os.path.join(folder, f".{name[:50]}.{secrets.token_hex(4)}.tmp")
    try:
        with open(temporary, "xb") as file:
            with suppress(FileNotFoundError):
                shutil.copymode(final, temporary)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, final)
    except OSError as error:
        if error.errno is not None and error.filename in (None, temporary):
            raise OSError(error.errno, error.strerror, path) from None
        raise
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def save(chunks: Iterable[Any], location: Location) -> None:
    """Write buffers to a file object, to standard output, or atomically to a path, compressed as it is named."""
    with ExitStack() as stack:
        if location == "-":
            sys.stdout.flush()
            file: Any = getattr(sys.stdout, "buffer", sys.stdout)
        elif isinstance(location, str | os.PathLike):
            file = _compressed(stack.enter_context(atomic_file(location)), os.path.basename(location), stack)
        else:
            file = location
        for chunk in chunks:
            if isinstance(file, io.TextIOBase):
                file.write(bytes(chunk).decode())
                continue
            data = memoryview(chunk)
            step = _SLOW_BYTES if isinstance(file, lzma.LZMAFile | bz2.BZ2File) else max(len(data), 1)
            for start in range(0, len(data), step):
                file.write(data[start : start + step])
        if location == "-":
            file.flush()


def _compressed(file: IO[bytes], name: str, stack: ExitStack) -> Any:
    suffix = COMPRESSED.search(name)
    match suffix and suffix[1].lower():
        case "gz":
            return stack.enter_context(gzip.GzipFile(name, "wb", 6, file, mtime=0))
        case "bz2":
            return stack.enter_context(bz2.BZ2File(file, "wb"))
        case "xz":
            return stack.enter_context(lzma.LZMAFile(file, "wb"))
        case "zip":
            archive = stack.enter_context(zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED))
            return stack.enter_context(archive.open(COMPRESSED.sub("", name), "w", force_zip64=True))
    return file
