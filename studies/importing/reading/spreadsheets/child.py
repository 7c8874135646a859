"""The parsing process: a workbook on standard input; its sheets or a refusal on the output."""

import gc
import io
import marshal
import os
import resource
import sys
import zipfile
from contextlib import suppress

from studies import limits

from .excel import ENCRYPTED, read_excel, read_xlsx
from .isolation import MEMORY_BYTES, SAVE_AGAIN, SECONDS
from .markup import read_markup
from .opendocument import read_ods
from .sheet import Sheet, Unreadable

OUT_OF_MEMORY = 3


def main() -> None:
    _cap(resource.RLIMIT_AS, MEMORY_BYTES)
    _cap(resource.RLIMIT_CPU, SECONDS + 5)  # ends this process even if its parent has gone
    _cap(resource.RLIMIT_CORE, 0)
    gc.disable()
    try:
        sheets = _read(sys.stdin.buffer.read(), distrust_sizes="--distrust-sizes" in sys.argv)
        answer = marshal.dumps([vars(sheet) for sheet in sheets])
    except Unreadable as refusal:
        answer = marshal.dumps(str(refusal))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
    except BaseException:  # a Rust panic is not an Exception
        answer = marshal.dumps(f"The file is damaged or is not a spreadsheet. {SAVE_AGAIN}")
    sys.stdout.buffer.write(answer)
    sys.stdout.buffer.flush()
    os._exit(0)  # freeing millions of cells one by one would only keep the parent waiting


def _cap(kind: int, most: int) -> None:
    soft, hard = resource.getrlimit(kind)
    if soft == resource.RLIM_INFINITY or soft > most:
        with suppress(ValueError, OSError):  # macOS has no limit on address space
            resource.setrlimit(kind, (most, hard))


def _read(data: bytes, *, distrust_sizes: bool) -> list[Sheet]:
    if data.lstrip().startswith(b"<"):
        return read_markup(data.decode())
    if not data.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Unreadable(ENCRYPTED)
        return read_excel(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
        raise Unreadable(f"The file unpacks to over the limit of {limits.UNPACKED_BYTES >> 30} GB.")
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise Unreadable(ENCRYPTED)
    names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if "content.xml" in names:
        return read_ods(archive)
    if "xl/workbook.bin" in names:
        return read_excel(data)
    if any(name.endswith("workbook.xml") for name in names):
        return read_xlsx(data, archive, distrust_sizes=distrust_sizes)
    raise Unreadable("The file is a ZIP archive or a document, not a spreadsheet.")


if __name__ == "__main__":
    main()
