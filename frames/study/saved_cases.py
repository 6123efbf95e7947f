"""The finished cases that a study keeps on disk, so that it can be resumed."""

import hashlib
import json
from pathlib import Path

from frames.report.files import write_files
from frames.study.case import Row


class SavedCases:
    """A folder with one file for each finished case, named after its job and the code that ran it.

    Args:
        folder: Where the files lie.
        code: The digest of the installed code. Cases that other code has saved are never found.
    """

    def __init__(self, folder: Path, code: str) -> None:
        self.folder = folder
        self.code = code

    def rows(self, job: str) -> list[Row] | None:
        """The rows that an earlier run saved for this job; None if its file is missing or damaged."""
        try:
            rows = json.loads((self.folder / self._file_name(job)).read_bytes())
            is_whole = all({"status", "message"} <= row.keys() for row in rows)
        except (OSError, ValueError, TypeError, AttributeError):
            return None
        return rows if is_whole else None

    def save(self, job: str, rows: list[Row]) -> None:
        """Keep a job's rows. The file is written whole or not at all."""
        write_files(self.folder, {self._file_name(job): json.dumps(rows).encode()})

    def _file_name(self, job: str) -> str:
        digest = hashlib.sha256(f"{self.code}{job}".encode()).hexdigest()
        return f"{digest[:32]}.json"
