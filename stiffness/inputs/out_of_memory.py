"""Recognising a lack of memory, in the several forms that libraries give it."""

import errno
import re

_OUT_OF_MEMORY_WORDS = re.compile(
    r"bad_alloc|malloc fail|out of memory|not enough memory|cannot allocate memory|failed to map segment"
    r"|can't start new thread",
    re.IGNORECASE,
)


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether this error, or one that led to it, came from an allocation that failed."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        # Errors about input quote the user's own words.
        if not isinstance(error, ValueError | OSError) and _OUT_OF_MEMORY_WORDS.search(str(error)):
            return True
        error = error.__context__
    return False
