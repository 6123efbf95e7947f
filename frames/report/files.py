"""Writing output files so that none is ever left half written."""

import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

Content = bytes | Iterable[bytes]
"""The bytes of a file: whole, or piece by piece."""


def write_files(folder: str | PathLike[str], contents: Mapping[str, Content]) -> list[Path]:
    """Write files by name, and return their paths. None is replaced until all are safely on disk.

    This replaces whatever is in the way. For a user's folder, see `output_folder.Output`.
    """
    with drafted(Path(folder), contents) as drafts:
        return [draft.replace(Path(folder, name)) for name, draft in drafts.items()]


@contextmanager
def drafted(folder: Path, contents: Mapping[str, Content]) -> Iterator[dict[str, Path]]:
    """Write each of `contents` to a hidden draft, by name. Drafts that are not moved away are deleted."""
    folder.mkdir(parents=True, exist_ok=True)
    drafts = {name: folder / f".{name}.{uuid.uuid4().hex}.part" for name in contents}
    try:
        for name, content in contents.items():
            with drafts[name].open("wb") as stream:
                stream.writelines([content] if isinstance(content, bytes) else content)
                stream.flush()
                os.fsync(stream.fileno())
        yield drafts
    except OSError as error:
        # A full disk names no file, and a draft's name means nothing to the user.
        why = str(error.strerror).removeprefix("cannot write here: ")
        raise OSError(error.errno, f"cannot write here: {why}", str(folder)) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
