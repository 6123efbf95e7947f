"""`crackgrid run`: analysing a model file, and printing its summary."""

import traceback
from pathlib import Path

from frames.analysis.ranges import redistribute_range
from frames.analysis.redistribute import redistribute
from frames.cli.progress import clear_progress
from frames.cli.providers import chosen
from frames.cli.terminal import print_json, print_table, say, warn
from frames.cli.verdicts import exit_if_failed, print_verdicts, require_checks
from frames.model.model import Model
from frames.modelfile import read_model
from frames.report.tables.combination_summary import summary
from frames.report.tables.pattern_summary import PATTERN_HEADINGS, pattern_rows, pattern_title
from frames.report.tables.traffic_summary import traffic_summary, traffic_tables
from frames.results.errors import AnalysisError
from frames.results.json.result_writer import result_document
from frames.results.result import Result
from stiffness.inputs.progress import working_on


def run_model(
    path: Path,
    as_json: bool,
    out: Path | None,
    solver: str | None,
    bending: str | None,
    torsion: str | None,
    *,
    strict: bool = False,
    ranged: bool = False,
) -> None:
    """Run a model file with the command's flags. What has a result is shown before any error is raised."""
    model = read_model(path)
    if out is not None:
        from frames.report.output_folder import RUN_OUTPUT

        RUN_OUTPUT.check(out)
    if strict:
        require_checks(model)
    analyse = redistribute_range if ranged else redistribute
    analysis_error = None
    try:
        result = analyse(
            model,
            bending=chosen(bending, model.analysis.bending),
            torsion=chosen(torsion, model.analysis.torsion),
            solver=solver,
        )
    except AnalysisError as error:
        if error.result is None:
            raise
        result, analysis_error = error.result, error
    write_error = None if out is None else _write(result, out, model)
    clear_progress()
    if as_json:
        print_json(result_document(result))
    else:
        print_verdicts(result)
        _print_combinations(result)
        _print_traffic(result)
    warn(result.notices)
    if write_error:
        if analysis_error:
            say(f"{path}: {analysis_error}")
        raise write_error
    if out is not None:
        say(f"The report is {out / 'report.html'}")
    if analysis_error:
        raise analysis_error
    if strict:
        exit_if_failed(result)


def _write(result: Result, out: Path, model: Model) -> Exception | None:
    """Write the report. Any error is returned, to be raised once the summary is printed."""
    try:
        from frames.report import write_report

        working_on("writing the report")
        write_report(result, out, model)
    except Exception as error:
        traceback.clear_frames(error.__traceback__)
        return error
    return None


def _print_combinations(result: Result) -> None:
    for name, combination in result.combinations.items():
        methods = f"{result.bending}, {result.torsion}, {result.solver}"
        print_table(
            f"{name}: converged in {combination.solves} solves ({methods})",
            ("", "", "Uncracked", "Cracked", "Member"),
            summary(combination, result.units),
        )
        if combination.patterns:
            print_table(
                pattern_title(name, combination), PATTERN_HEADINGS, pattern_rows(combination, result.units)
            )


def _print_traffic(result: Result) -> None:
    for name, traffic in result.traffic.items():
        print_table(
            f"{name} + {traffic.permanent}: {len(traffic.positions)} positions in {traffic.solves} solves",
            ("", "", "Uncracked", "Cracked", "Member", "Position"),
            traffic_summary(traffic, result.units),
        )
        for title, headings, rows in traffic_tables(traffic, result.units):
            print_table(f"{name}: {title[0].lower()}{title[1:]}", headings, rows)
