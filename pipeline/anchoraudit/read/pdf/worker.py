"""The process in which PDFium reads a file: `python -m anchoraudit.read.pdf.worker FILE`.

It writes the page count and then each page to standard output. A hostile or damaged file can
crash it, stall it or exhaust its memory without harm to the program that reads its output.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import msgspec

from anchoraudit.errors import InputError
from anchoraudit.read.pdf.page import Page

Message = int | str | Page
"""The number of pages, the reason for giving up, or a page."""
MEMORY_BYTES = 2 << 30
_PAGES_PER_OPENING = 250
_LENGTH_BYTES = 8


def messages(path: Path) -> Iterator[Message]:
    """The file is opened again now and then, as PDFium keeps whatever it has parsed."""
    import pypdfium2 as pdfium

    from anchoraudit.read.pdf.document import open_pdf
    from anchoraudit.read.pdf.load import load_page

    number = 0
    try:
        with open_pdf(path) as document:
            count = len(document)
        yield count
        for first in range(1, count + 1, _PAGES_PER_OPENING):
            with open_pdf(path) as document:
                for number in range(first, min(first + _PAGES_PER_OPENING, count + 1)):
                    yield load_page(document, number)
    except InputError as error:
        yield error.problem
    except pdfium.PdfiumError:
        yield f"page {number} is damaged. Download or export the file again."


def receive(stream: BinaryIO) -> Message | None:
    """The next message, or nothing if the writer has gone."""
    length = int.from_bytes(stream.read(_LENGTH_BYTES))
    data = stream.read(length)
    if not length or len(data) < length:
        return None
    message: Message = msgspec.msgpack.decode(data, type=Message)
    return message


def _cap_memory() -> None:
    if sys.platform != "win32":
        import resource

        for kind, most in ((resource.RLIMIT_DATA, MEMORY_BYTES), (resource.RLIMIT_CORE, 0)):
            soft, hard = resource.getrlimit(kind)
            if soft == resource.RLIM_INFINITY or soft > most:
                with suppress(OSError, ValueError):
                    resource.setrlimit(kind, (most, hard))


def main(path: Path) -> None:
    _cap_memory()
    for message in messages(path):
        data = msgspec.msgpack.encode(message)
        sys.stdout.buffer.write(len(data).to_bytes(_LENGTH_BYTES) + data)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
