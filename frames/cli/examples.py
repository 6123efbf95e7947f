"""`crackgrid example`: copying a shipped example into the user's folder."""

from pathlib import Path

from stiffness.inputs.errors import InputError, unknown

_FILES = {
    "beam": ("beam.toml",),
    "spandrel": ("spandrel.toml",),
    "floor": ("floor.toml",),
    "generated_floor": ("generated_floor.toml",),
    "flat_slab": ("flat_slab.toml",),
    "bridge": ("bridge.toml",),
    "curved_bridge": ("curved_bridge.toml",),
    "study": ("study.toml", "bridge.toml"),
    "attach": ("attach.py",),
}


def write_example(name: str, folder: Path) -> list[Path]:
    """Copy an example's files into `folder`, never over a file that the user has changed."""
    if name.lower() not in _FILES:
        raise unknown("example", name, _FILES)
    package = Path(__file__).parents[1]
    # A wheel holds the examples inside the package; a checkout has them beside it.
    source = package / "shipped_examples"
    if not source.is_dir():
        source = package.parent / "examples"
    contents = {folder / file: (source / file).read_bytes() for file in _FILES[name.lower()]}
    for path, content in contents.items():
        if path.exists() and path.read_bytes() != content:
            raise InputError(
                "is already there and differs from the example; move it, or name another folder", str(path)
            )
    folder.mkdir(parents=True, exist_ok=True)
    for path, content in contents.items():
        path.write_bytes(content)
    return list(contents)
