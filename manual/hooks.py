"""The hooks that MkDocs calls. It loads this file by its path, so the checkout may not be importable yet."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from manual import api_pages, public_names, repository_links

on_files = repository_links.on_files


def on_pre_build(**_) -> None:
    """Read the source afresh each time that `mkdocs serve` rebuilds the site."""
    public_names.source.cache_clear()
    public_names.handed_types.cache_clear()


def on_page_markdown(markdown: str, *, page, **_) -> str:
    """Turn a page that was written for the repository into a page of the site."""
    markdown = repository_links.with_site_links(markdown, page)
    return api_pages.with_docstrings(markdown) if page.file.src_uri.startswith("api/") else markdown
