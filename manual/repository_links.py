"""Makes the README the home page, and keeps links that were written for the repository.

Whatever a page links to outside docs/ joins the site. A source file or a folder becomes a page that lists it.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File, Files, InclusionLevel

from manual.public_names import ROOT

_README = ROOT / "README.md"
_DOCS = ROOT / "docs"
_RELATIVE_LINK = re.compile(r"(?<=\]\()(?!\w+:)[^)#\s]+(?=[#)])")
_LANGUAGES = {".py": "python", ".toml": "toml", ".json": "json", ".csv": "text"}


def on_files(files: Files, *, config) -> Files:
    """Add the README, and all that the pages link to outside docs/."""
    files.append(File.generated(config, "index.md", abs_src_path=str(_README)))
    unread = [Path(page.abs_src_path).resolve() for page in files.documentation_pages()]
    while unread:
        page = unread.pop()
        for link in _RELATIVE_LINK.findall(page.read_text(encoding="utf-8")):
            target = (page.parent / link).resolve()
            # MkDocs itself warns of a link that leads nowhere.
            if target.exists() and not files.get_file_from_path(_site_path(target)):
                files.append(_site_file(target, config))
                if target.suffix == ".md":
                    unread.append(target)
    return files


def with_site_links(markdown: str, page) -> str:
    """Point each relative link at its target's place in the site."""
    if page.file.abs_src_path is None:  # a listing
        return markdown
    folder = Path(page.file.abs_src_path).parent
    site_folder = posixpath.dirname(page.file.src_uri) or "."

    def relink(link: re.Match[str]) -> str:
        return posixpath.relpath(_site_path((folder / link[0]).resolve()), site_folder)

    return _RELATIVE_LINK.sub(relink, markdown)


def _is_listed(target: Path) -> bool:
    return not target.is_relative_to(_DOCS) and (target.is_dir() or target.suffix in _LANGUAGES)


def _site_path(target: Path) -> str:
    if target == _README:
        return "index.md"
    path = target.relative_to(_DOCS if target.is_relative_to(_DOCS) else ROOT).as_posix()
    return f"{path}.md" if _is_listed(target) else path


def _site_file(target: Path, config) -> File:
    origin = {"content": _listing(target)} if _is_listed(target) else {"abs_src_path": str(target)}
    return File.generated(config, _site_path(target), inclusion=InclusionLevel.NOT_IN_NAV, **origin)


def _listing(target: Path) -> str:
    """A page with the text of a file, or of the source files in a folder."""
    blocks = [f"# {target.relative_to(ROOT).as_posix()}"]
    for file in sorted(target.iterdir()) if target.is_dir() else [target]:
        if language := _LANGUAGES.get(file.suffix):
            text = file.read_text(encoding="utf-8").rstrip()
            blocks.append(f'````{language} title="{file.name}"\n{text}\n````')
    return "\n\n".join(blocks)
