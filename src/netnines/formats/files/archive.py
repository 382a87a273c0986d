"""A zip file, within the limits on size. Nothing in it is written to disk under its own name."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from netnines.formats.files.text import LARGEST_FILE, LARGEST_UNPACKED, Source, too_large
from netnines.model.errors import InputError, nearest

_MOST_MEMBERS = 10_000


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def member_names(data: bytes) -> list[str]:
    """None if they cannot be listed, which is for the file's reader to report."""
    try:
        return Archive(Source(data, "", "")).names
    except InputError:
        return []


def only_member(source: Source) -> Source:
    """The file in a zip file that holds just one; any other source as it is."""
    names = member_names(source.data) if is_zip(source.data) else []
    files = [name for name in names if not name.endswith("/")]
    return Archive(source).member(files[0]) if len(files) == 1 else source


def stored_member(source: Source, name: str) -> bytes:
    """A file of a study's archive, all of whose files together must keep to the limit."""
    archive = Archive(source)
    if archive.unpacked_size > LARGEST_UNPACKED:
        raise too_large(source.file, "unpacked, the archive is", LARGEST_UNPACKED)
    if name not in archive.names:
        cause = f"the archive has no file {name[:80]!r}"
        raise InputError(cause, nearest(name, archive.names), source.file, code="no-such-file")
    return archive.member(name).data


class Archive:
    """``names`` are those of its files, without what macOS adds."""

    def __init__(self, source: Source) -> None:
        self._file = source.file
        if source.data.count(b"PK\x01\x02") > _MOST_MEMBERS:  # to list them would take the memory
            cause = f"the archive has more files than the limit of {_MOST_MEMBERS:,}"
            raise InputError(cause, "Remove what is not the network", source.file, code="too-large")
        with self._unzipping():
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        entries = self._zip.infolist()
        self.unpacked_size = sum(entry.file_size for entry in entries)
        self._room = LARGEST_UNPACKED
        self._entries = {entry.filename.replace("\\", "/"): entry for entry in entries}
        self.names = [name for name in self._entries if not name.startswith("__MACOSX/")]

    def member(self, name: str) -> Source:
        if self._entries[name].file_size > LARGEST_FILE:
            raise too_large(self._file, f"unpacked, {name[:80]} is", LARGEST_FILE)
        file, extension = f"{self._file} ({name[:80]})", posixpath.splitext(name.lower())[1]
        return Source(self.content(name), file, extension)

    def content(self, name: str) -> bytes:
        entry = self._entries[name]
        self._room -= entry.file_size
        if self._room < 0:
            raise too_large(self._file, "unpacked, the archive is", LARGEST_UNPACKED)
        with self._unzipping():
            # The other methods cannot be stopped at the size that the archive claims.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError
            with self._zip.open(entry) as stream:
                return stream.read(entry.file_size + 1)

    @contextmanager
    def _unzipping(self) -> Iterator[None]:
        try:
            yield
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
            cause = "the zip file is damaged, has a password, or is packed in an unusual way"
            raise InputError(cause, "Unpack it, or pack it again", self._file) from None
