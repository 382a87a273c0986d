"""From a path or an open file to bytes, and on to text. Nothing else opens or decodes an input."""

import codecs
import io
import os
import posixpath
import re
import sys
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from hashlib import sha256
from pathlib import Path
from typing import IO, Any, NamedTuple

from netnines.formats.files.locks import in_use, refuse_lock_file
from netnines.formats.files.registry import titles
from netnines.model.errors import InputError, nearest
from netnines.model.options.shared import FilePath
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside, fix, option

LARGEST_FILE = 128 << 20
LARGEST_UNPACKED = 256 << 20
DEEPEST_NESTING = 100
ARCHIVE = ".netnines"
"""The extension of a study with its files. A path leads into one: 'plan.netnines/links.csv'."""
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
_COMPANIONS = ("nodes", "groups", "demands")
SHEETS_BELOW = "netnines-over-"
"""How the names start of the sheets on which ``convert`` puts the layer below."""


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]{1,40})")


class Source(NamedTuple):
    """An input's bytes, its name for messages, and its extension in lower case."""

    data: bytes
    file: str
    extension: str


_OPENED: ContextVar[dict[object, tuple[object, Source, bytes]]] = ContextVar("opened")
"""By path, or by the id of an open file, which is kept so that no other object takes that id.

Last come the bytes as they are stored, before any are unpacked.
"""


@contextmanager
def files_opened_once() -> Iterator[None]:
    """Within this, a file or a stream that serves several purposes is read only once."""
    token = _OPENED.set(_OPENED.get({}))
    try:
        yield
    finally:
        _OPENED.reset(token)


def is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike | Source) or callable(getattr(value, "read", None))


def _was_read(stream: IO[Any]) -> bool:
    try:
        return stream.tell() > 0
    except (AttributeError, OSError):
        return False


def load(source: FilePath | IO[Any] | Source) -> Source:
    """Read a file, or standard input for '-'. A gzip file is unpacked; an open file stays open."""
    if isinstance(source, Source):
        return source
    opened = _OPENED.get({})
    key = os.fspath(source) if isinstance(source, str | os.PathLike) else id(source)
    if key not in opened:
        file, stored = _name_of(source), stored_bytes(source)
        data = _gunzip(stored, file) if stored.startswith(b"\x1f\x8b") else stored
        extension = Path(file.lower().removesuffix(".gz")).suffix
        opened[key] = source, Source(data, file, extension), stored
    return opened[key][1]


def digests() -> list[tuple[object, str, str]]:
    """Of each file loaded so far: its path or an open file's id, its name, and its SHA-256."""
    opened = _OPENED.get({}).items()
    return [(key, source.file, sha256(stored).hexdigest()) for key, (_, source, stored) in opened]


def in_archive(path: str) -> tuple[str, str] | None:
    """The archive that a path leads into, and the name of its member."""
    for found in re.finditer(rf"\{ARCHIVE}(?=[/\\])", path, re.IGNORECASE):
        if not os.path.isdir(archive := path[: found.end()]):
            return archive, posixpath.normpath(path[found.end() + 1 :].replace("\\", "/"))
    return None


def exists(path: str) -> bool:
    """Whether it is a plain file, on the disk or in an archive."""
    if (inside := in_archive(path)) is None:
        return os.path.isfile(path)
    from netnines.formats.files.archive import member_names

    return os.path.isfile(inside[0]) and inside[1] in member_names(load(inside[0]).data)


def stored_bytes(source: FilePath | IO[Any]) -> bytes:
    file = _name_of(source)
    refuse_lock_file(file)
    if isinstance(source, str | os.PathLike) and (inside := in_archive(file)):
        from netnines.formats.files.archive import stored_member

        return stored_member(load(inside[0]), inside[1])
    try:
        if source == "-":
            data = _read_at_most(getattr(sys.stdin, "buffer", sys.stdin), file)
        elif not isinstance(source, str | os.PathLike):
            data = _read_at_most(source, file)
            if not data and _was_read(source):
                remedy = "Open it again, call seek(0), or keep the Network that read gives"
                raise InputError("it has been read to its end", remedy, file)
        elif os.path.getsize(file) > LARGEST_FILE:
            raise too_large(file, "the file is", LARGEST_FILE)
        else:
            with open(file, "rb") as stream:
                data = _read_at_most(stream, file)
    except FileNotFoundError:
        remedy = _similar_file(Path(file))
        raise InputError("there is no such file", remedy, file, code="no-such-file") from None
    except IsADirectoryError:
        raise InputError("this is a folder", "Name a file in it", file) from None
    except OSError as error:
        remedy = "Check its name and permissions"
        fault = InputError(f"cannot read it: {error.strerror or error}", remedy, file)
        raise in_use(file, error, os.R_OK) or fault from None
    return data


def companion(file: str, kind: str) -> str:
    """Where ``convert`` puts a link table's other tables, and ``read`` finds them."""
    stem, extension = os.path.splitext(file)
    return f"{stem}.netnines-{kind}{extension}"


def companions(file: str) -> list[str]:
    """The files beside this one that are read with it."""
    stem, extension = os.path.splitext(file)
    names = [*(companion(file, kind) for kind in _COMPANIONS), f"{file}-wal"]
    if exists(below := companion(file, "over")):
        names += [below, *companions(below)]
    if extension.lower() == ".shp":
        names += [stem + end for part in SHAPEFILE_PARTS for end in (part, part.upper())]
    return list(filter(exists, names))


def _name_of(source: Any) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    # Files beside it are found by this name, so an archive's member must not pass for one on disk.
    with suppress(AttributeError, OSError, TypeError, ValueError):
        if os.path.samestat(os.fstat(source.fileno()), os.stat(source.name)):
            return os.fsdecode(source.name)
    return "the open file"


def _read_at_most(stream: IO[Any], file: str) -> bytes:
    # In pieces: one read of the limit would reserve that much memory for a tiny file.
    data = bytearray()
    try:
        while len(data) <= LARGEST_FILE and (piece := stream.read(1 << 20)):
            if isinstance(piece, str):  # the mark overrides any encoding that the text declares
                piece = (piece if data else "\ufeff" + piece).encode(errors="surrogatepass")
            data += piece
    except (ValueError, EOFError) as error:
        raise InputError(f"cannot read it: {error}", "Open it in mode 'rb'", file) from None
    if len(data) > LARGEST_FILE:
        raise too_large(file, "the input is", LARGEST_FILE)
    return bytes(data)


def too_large(file: str, subject: str, limit: int) -> InputError:
    cause = f"{subject} larger than the limit of {limit >> 20} MB"
    return InputError(cause, "Remove what is not the network", file, code="too-large")


def require_small(unpacked: int, file: str) -> None:
    """A workbook stores a text once, but it is unpacked for every cell that holds it."""
    if unpacked > LARGEST_UNPACKED:
        raise too_large(file, "unpacked, the workbook is", LARGEST_UNPACKED)


def too_deep(file: str, line: int | None = None) -> InputError:
    cause = f"the nesting is deeper than the limit of {DEEPEST_NESTING} levels"
    return InputError(cause, "Check that this is a network file", file, line, "too-large")


def _similar_file(path: Path) -> str:
    try:
        offer = nearest(path.name, os.listdir(path.parent)[:2000])
    except OSError:
        offer = ""
    return offer if offer.endswith("?") else "Check the name and the folder"


def _gunzip(data: bytes, file: str) -> bytes:
    import gzip

    try:
        with gzip.open(io.BytesIO(data)) as stream:
            # Measure first, so that the refusal needs no memory.
            if stream.seek(LARGEST_FILE + 1) > LARGEST_FILE:
                raise too_large(file, "unpacked, the file is", LARGEST_FILE)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged", "Pack it again", file) from None


def decode(
    source: Source, encoding: str | None, remarks: list[Remark], names: Collection[str] = ()
) -> str:
    """The text, with '\\n' ending each line. A guessed code page is a warning.

    ``names`` are what the user called some nodes; finding them settles the guess.
    """
    data = source.data
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _wide_encoding(data) or _narrow_encoding(data)
    if chosen is None:
        from netnines.formats.files.code_pages import guess_code_page

        chosen, settled_by = guess_code_page(data, names)
        said = f"{os.path.basename(source.file)} is not UTF-8; it was read as {chosen}"
        if settled_by:
            settled = f"{said}, in which it has {settled_by!r}" + aside("encoding")
            remarks.append(assumption("code-page", settled, source.file))
        else:
            word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", data.decode(chosen))
            sample = f", which gives {word[0]!r}" if word else ""
            guess = f"{said}, a guess{sample}. If that is right, give " + fix(encoding=chosen)
            guess += "; if not, name its own code page in that way, or save it as UTF-8."
            remarks.append(warning("guessed-encoding", guess, source.file))
    try:
        text = data.decode(chosen)
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode("latin-1")
        remedy = "Save the file as UTF-8, or name its encoding with " + option("encoding")
        cause, line = f"this is not {chosen} text", before.count("\n") + 1
        raise InputError(cause, remedy, source.file, line, "wrong-encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        cause = "this is not text: it holds a zero byte"
        raise InputError(cause, f"Give {titles()}", source.file, line, "not-text")
    if not text or text.isspace():
        raise InputError("the file is empty", "Check that it was saved", source.file)
    # '\r\r\n' is what Python's csv module writes on Windows when it is used carelessly.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 with no byte-order mark shows in the zero halves of its ASCII characters."""
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _narrow_encoding(data: bytes) -> str | None:
    # Bytes that are valid UTF-8 are UTF-8: editors convert a file and leave its declaration.
    declared = _DECLARED.match(data)
    for name in ("utf-8", declared[1].decode() if declared else "utf-8"):
        if _decodes(data, name) and not name.lower().startswith(("utf-16", "utf-32")):
            return name
    return "utf-8" if _mostly_utf8(data) else None


def _mostly_utf8(data: bytes) -> bool:
    """UTF-8 with a few stray bytes is damaged: no code page would give the right names."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - stray
    return sound > 2 * stray


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True
