"""The commands and their flags."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from frames.cli.terminal import guarded, print_json, print_table
from frames.version import VERSION

app = typer.Typer(
    help="Cracked bending and torsional stiffness for concrete floors and decks.",
    epilog="Exit status: 0 done, 2 bad input or a mechanism, 3 not converged or the load cannot be carried, "
    "4 a check failed under --strict, 5 out of memory, 6 the Dask scheduler was lost.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

ModelFile = Annotated[Path, Argument(metavar="MODEL", help="A model file, TOML or JSON.")]
Json = Annotated[bool, Option("--json", help="Print one JSON document, in SI, and nothing else.")]
Bending = Annotated[str | None, Option(metavar="NAME", help="Bending provider, in place of the file's.")]
Torsion = Annotated[
    str | None,
    Option(metavar="NAME", help="Torsion provider, in place of the file's; options as in factor:ratio=0.2."),
]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"crackgrid {VERSION}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """Take the flags that come before a command."""


@app.command()
def run(
    model: ModelFile,
    as_json: Json = False,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the report, tables and result here.")
    ] = None,
    solver: Annotated[str | None, Option(metavar="NAME", help="Solver, in place of the file's.")] = None,
    bending: Bending = None,
    torsion: Torsion = None,
    strict: Annotated[bool, Option("--strict", help="Exit with status 4 if a check fails.")] = False,
    ranged: Annotated[
        bool, Option("--range", help="Also run with low and high tensile strength, and uncracked GJ.")
    ] = False,
) -> None:
    """Analyse a model until forces and cracked stiffness agree."""
    with guarded(model):
        from frames.cli.run import run_model

        run_model(model, as_json, out, solver, bending, torsion, strict=strict, ranged=ranged)


@app.command()
def section(
    model: ModelFile,
    name: Annotated[str, Argument(metavar="SECTION", help="A section of that file.")],
    moment: Annotated[float | None, Option(metavar="M", help="Sagging positive.")] = None,
    torque: Annotated[float, Option(metavar="T")] = 0.0,
    axial: Annotated[float, Option(metavar="N", help="Tension positive.")] = 0.0,
    crack_height: Annotated[
        float | None, Option(metavar="H", help="A surveyed crack, in place of --moment.")
    ] = None,
    crack_spacing: Annotated[
        float | None, Option(metavar="L", help="Spacing of the surveyed cracks.")
    ] = None,
    face: Annotated[str | None, Option(metavar="bottom|top", help="Their face; bottom by default.")] = None,
    compare: Annotated[bool, Option("--compare", help="Set all the torsion methods side by side.")] = False,
    as_json: Json = False,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write drawings of the section here.")] = None,
    bending: Bending = None,
    torsion: Torsion = None,
    shear: Annotated[float, Option(metavar="V")] = 0.0,
    creep: Annotated[float, Option(metavar="PHI", help="The creep coefficient.")] = 0.0,
    shrinkage: Annotated[float, Option(metavar="STRAIN", help="Shortening positive, as in 450e-6.")] = 0.0,
    multiplier: Annotated[
        float, Option(metavar="XI", help="ACI 318's time factor, in place of creep and shrinkage.")
    ] = 0.0,
) -> None:
    """One section's stiffness under given forces, in the model file's units."""
    with guarded(model):
        from frames.cli.section import SectionRequest, show_section

        request = SectionRequest(
            moment=moment,
            torque=torque,
            axial=axial,
            crack_height=crack_height,
            crack_spacing=crack_spacing,
            face=face,
            bending=bending,
            torsion=torsion,
            shear=shear,
            creep=creep,
            shrinkage=shrinkage,
            multiplier=multiplier,
        )
        show_section(model, name, request, compare, as_json, out)


@app.command()
def study(
    path: Annotated[Path, Argument(metavar="STUDY", help="A study file.")],
    out: Annotated[Path, Option(metavar="DIR", help="Write the table and plot here; run again to resume.")],
    workers: Annotated[
        int | None, Option(metavar="N", help="Local processes; one a core, up to 8, by default.")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
) -> None:
    """Analyse a model for lists of values of its keys."""
    with guarded():
        from frames.cli.study import show_study

        show_study(path, out, workers, scheduler)


@app.command()
def example(
    name: Annotated[
        str,
        Argument(
            metavar="NAME",
            help="beam, spandrel, floor, generated_floor, flat_slab, bridge, curved_bridge, study or attach.",
        ),
    ],
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Where to write it.")] = Path(),
) -> None:
    """Write a shipped example."""
    with guarded():
        from frames.cli.examples import write_example

        for path in write_example(name, folder):
            print(path)


@app.command()
def plugins() -> None:
    """List the installed providers and solvers."""
    with guarded():
        from frames.cli.providers import plugin_rows

        print_table("Installed plugins", ("Kind", "Name", "Options", "Notes"), plugin_rows())


@app.command()
def schema() -> None:
    """Print the JSON Schema of the model file, for editors."""
    with guarded():
        from frames.modelfile import model_schema

        print_json(model_schema())
