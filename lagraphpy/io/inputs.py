"""Where the bytes come from: a path, a file object or standard input, compressed or not."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import posixpath
import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from lagraphpy.errors import FormatError, GraphError, GraphTooLarge
from lagraphpy.graph import notices
from lagraphpy.io.options import hint
from lagraphpy.limits import require_memory
from lagraphpy.progress import progress

Location = str | os.PathLike[str] | IO[Any]

COMPRESSED = re.compile(r"\.(gz|bz2|xz|zip)$", re.IGNORECASE)
_STREAMS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
# What the decompressors raise for bad data. An OSError with an errno is the disk's, and passes through.
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, UnicodeError)
# Members that come with a graph in public archives, and are not one.
_BESIDE = re.compile(
    r"(^|/)(__macosx/|\.|readme|licen[cs]e|meta\.|ent\.)|(/|\.(html?|md|pdf|v|properties))$", re.IGNORECASE
)
_CHUNK = 1 << 22
_MAX_LAYERS = 3


class Input:
    """A stream of bytes that can be peeked at.

    ``name`` is for messages; ``filename`` suggests the format. ``size`` is None where unknown.
    """

    def __init__(self, file: Any, name: str, filename: str, size: int | None, bar: Any = None) -> None:
        self.name, self.filename, self.size, self.bar = name, filename, size, bar
        self.decoded = False  # whether the file gave str, which is passed on as UTF-8
        self.notes: list[str] = []  # what the user should be warned of, once the graph is read
        self.reading: dict[str, str] = {}  # how it was read, for ``lagraphpy info``
        self.format_given = False  # whether the caller named the format
        self.sibling: Callable[[str], Input | None] = lambda suffix: None
        self.parts: list[str] = []  # the Parquet files of a folder, of which this is the first
        self.packed: Input | None = None  # the compressed stream that this one unpacks
        self._file, self._ahead, self._taken = file, b"", 0

    def peek(self, count: int) -> bytes:
        """Return the next ``count`` bytes, or as many as remain, and leave them to be read."""
        while len(self._ahead) < count and (more := self._pull(count - len(self._ahead))):
            self._ahead += more
        return self._ahead[:count]

    def read(self, count: int) -> bytes:
        data = self.peek(count)
        self._ahead = self._ahead[len(data) :]
        return data

    def seekable(self) -> bool:
        return False

    def whole(self) -> tuple[IO[bytes], int]:
        """Return the unread input as a file that can seek, and its size."""
        if self.size is not None and not self.decoded:
            self._file.seek(0)
            return self._file, self.size
        copy = io.BytesIO()
        while data := self.read(_CHUNK):
            require_memory(copy.tell() + len(data), "holding the file")
            copy.write(data)
        size = copy.tell()
        copy.seek(0)
        return copy, size

    def warn(self) -> None:
        """Give each note as a warning, once."""
        for note in dict.fromkeys(self.notes):
            notices.warn(f"{self.name}: {note}")

    def advance(self, count: int) -> None:
        """Move the progress bar on by ``count`` bytes."""
        if self.bar is not None:
            self.bar.update(count)

    def _pull(self, count: int) -> bytes:
        try:
            data = self._file.read(count)
        except _DAMAGE as error:
            if getattr(error, "errno", None) is not None or isinstance(error, io.UnsupportedOperation):
                raise
            raise FormatError(f"the file is cut off or damaged ({error or 'it ends early'})") from None
        if isinstance(data, str):
            self.decoded, data = True, data.encode(errors="surrogatepass")
        self._taken += len(data)
        self.advance(len(data))
        if self.packed is not None and self._taken > _CHUNK:
            # These formats state no size that can be trusted, so project it from the ratio so far.
            expected = self._taken * max(1, (self.packed.size or 0) / self.packed._taken)
            require_memory(expected, "unpacking the file")
        return data


@contextmanager
def open_input(location: Location, member: str | None = None) -> Iterator[Input]:
    """Open and unpack ``location``. Errors inside the block gain its name."""
    with ExitStack() as stack:
        source = _open(location, stack)
        source.bar = stack.enter_context(progress(f"reading {source.filename}", source.size, "B"))
        source.bar.unit_scale = True
        with named_errors(source.name):
            source = _unpack(source, member, stack)
        with named_errors(source.name):
            yield source


@contextmanager
def named_errors(name: str) -> Iterator[None]:
    """Give the errors of a block the name of the file that caused them."""
    try:
        yield
    except GraphTooLarge as error:
        raise GraphTooLarge(f"{name}: {error}") from None
    except FormatError as error:
        raise FormatError(error.cause, error.file or name, error.line) from None
    except GraphError as error:
        raise FormatError(str(error), name) from None
    except MemoryError:
        raise GraphTooLarge(f"{name} does not fit in memory") from None


def _open(location: Location, stack: ExitStack) -> Input:
    if location == "-":
        return Input(getattr(sys.stdin, "buffer", sys.stdin), "standard input", "", None)
    if isinstance(location, str | os.PathLike):
        if os.path.isdir(path := os.path.expanduser(location)):
            return _open_folder(path, stack)
        file: Any = stack.enter_context(open(path, "rb"))  # noqa: SIM115
    elif hasattr(location, "read"):
        file, name = location, getattr(location, "name", None)
        path = name if isinstance(name, str) else ""
    else:
        raise TypeError(f"expected a path or a file object, not {type(location).__name__}")
    size = None
    if isinstance(file, io.BufferedReader | io.BytesIO) and file.seekable() and file.tell() == 0:
        size = file.seek(0, os.SEEK_END)
        file.seek(0)
    source = Input(file, path or "the stream", os.path.basename(path), size)

    def sibling(suffix: str) -> Input | None:
        stem = os.path.splitext(COMPRESSED.sub("", path))[0] + suffix
        for candidate in (stem + packing for packing in ("", ".gz", ".bz2", ".xz", ".zip")):
            if path and os.path.isfile(candidate):
                return _unpack(_open(candidate, stack), None, stack)
        return None

    source.sibling = sibling
    return source


def _open_folder(folder: str, stack: ExitStack) -> Input:
    """Open a folder of Parquet files, as Spark and its kin write. Names that start with _ or . are not data."""
    found = (path for path in Path(folder).rglob("*") if path.is_file())
    parts = sorted(str(path) for path in found if not any(step[0] in "_." for step in path.relative_to(folder).parts))
    if not parts or (source := _open(parts[0], stack)).peek(4) != b"PAR1":
        raise FormatError("this is a folder, and not one of Parquet files: name the graph's file", folder)
    source.name, source.parts = folder, parts
    return source


def _unpack(source: Input, member: str | None, stack: ExitStack) -> Input:
    for _ in range(_MAX_LAYERS + 1):
        head = source.peek(10)
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            if member is None and _starts_with_array(source.peek(512)):
                source.filename = COMPRESSED.sub("", source.filename)
                return source
            source, member = _unzip(source, member, stack), None
        elif unpack := next((opener for magic, opener in _STREAMS.items() if re.match(magic, head)), None):
            packed = source
            source = Input(stack.enter_context(unpack(packed)), packed.name, packed.filename, None)
            source.packed, source.sibling = packed, packed.sibling
        elif member is not None:
            raise FormatError("member= (--member) applies to .zip archives only")
        else:
            source.filename = COMPRESSED.sub("", source.filename)
            return source
    raise FormatError(f"the file is compressed more than {_MAX_LAYERS} times over")


def _starts_with_array(head: bytes) -> bool:
    """Whether the first member of a zip archive is a NumPy array, as in a .npz file."""
    return head[30 : 30 + int.from_bytes(head[26:28], "little")].endswith(b".npy")


@contextmanager
def _zip_errors() -> Iterator[None]:
    try:
        yield
    except GraphError:
        raise
    except (*_DAMAGE, RuntimeError, ValueError, OverflowError) as error:
        raise FormatError(f"the archive is cut off, damaged or encrypted ({error})") from None


def _unzip(source: Input, member: str | None, stack: ExitStack) -> Input:
    with _zip_errors():
        archive = stack.enter_context(zipfile.ZipFile(source.whole()[0]))
    names = archive.namelist()
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise FormatError("this is a spreadsheet or an office document: save it as CSV")
    if member is None or member not in names:
        graphs = [name for name in names if not _BESIDE.search(name)] or names
        if not graphs:
            raise FormatError("the archive is empty")
        if member is not None or len(graphs) > 1:
            listed = ", ".join(graphs[:10])
            raise FormatError(f"the archive holds {listed}: choose one, as in {hint('member', graphs[0])}")
        member = graphs[0]

    def open_member(name: str) -> Input | None:
        if name not in names:
            return None
        require_memory(archive.getinfo(name).file_size, f"unpacking {name}")
        with _zip_errors():
            file = stack.enter_context(archive.open(name))
        return Input(file, f"{source.name}/{name}", posixpath.basename(name), None)

    chosen, stem = open_member(member), posixpath.splitext(member)[0]
    assert chosen is not None
    chosen.sibling = lambda suffix: open_member(stem + suffix)
    if source.bar is not None:
        chosen.bar = source.bar
        chosen.bar.total = chosen.bar.n + archive.getinfo(member).file_size
    return chosen
