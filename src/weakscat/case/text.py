"""This module reads a text file, however an editor or a spreadsheet saved it."""

import codecs
import gzip
import io
import zlib
from pathlib import Path

from weakscat.errors import CaseError

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, most_bytes: int) -> str:
    """Return the text of a file in UTF-8, UTF-16 or UTF-32, perhaps gzipped.

    Every line ending becomes "\\n". A legacy code page cannot be told from another, so its accented
    letters become U+FFFD. They do no harm in a comment or a header; the caller refuses them where
    they matter.
    """
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise CaseError(f"{path} does not exist. Check the name and the folder.") from None
    except IsADirectoryError:
        raise CaseError(f"{path} is a folder. Name a file in it.") from None
    except (OSError, ValueError) as error:
        raise CaseError(f"{path} cannot be read: {error}.") from None
    if len(data) > most_bytes:
        raise CaseError(
            f"{path} is over the limit of {most_bytes / 1e6:g} MB. Check that it is the right file."
        )
    if data.startswith(b"\x1f\x8b"):
        data = _decompressed(path, data, most_bytes)
    text = data.decode(_encoding(data), errors="replace").lstrip("\ufeff")
    if "\0" in text:
        raise CaseError(f"{path} is not a text file. Save it as plain text in UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _decompressed(path: Path, data: bytes, most_bytes: int) -> bytes:
    """Return the contents of gzip data, without ever expanding more than the limit."""
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most_bytes + 1)
    except OSError, EOFError, zlib.error:
        raise CaseError(f"{path} is a damaged or incomplete gzip file. Fetch it again.") from None
    if len(data) > most_bytes:
        raise CaseError(
            f"{path} expands to over the limit of {most_bytes / 1e6:g} MB. Keep only the part "
            "that is needed."
        )
    return data


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero that goes with each ASCII letter.
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return "utf-8"
