"""The tables of checks and ranges that `crackgrid run` prints, and the exit status of `--strict`."""

import typer

from frames.cli.terminal import CHECK_FAILED, console, print_table, say
from frames.model.model import Model
from frames.report.tables.check_summary import check_headings, check_rows
from frames.report.tables.range_summary import range_headings, range_rows
from frames.results.result import Result
from stiffness.inputs.errors import InputError


def print_verdicts(result: Result) -> None:
    """Print the table of checks and the table of ranges, if the result has them."""
    if result.checks:
        passed = sum(check.passed for check in result.checks.values())
        title = f"Checks: {passed} of {len(result.checks)} passed"
        reasons = {name: check.reason for name, check in result.checks.items() if check.reason}
        if reasons:
            title += f", {len(reasons)} not verified"
        print_table(
            title, check_headings(result.checks, result.units), check_rows(result.checks, result.units)
        )
        for name, reason in reasons.items():
            console().print(f"{name} is not verified: {reason}\n", soft_wrap=True)
    if result.ranges is not None:
        title = f"Range over {len(result.ranges.variants)} runs"
        print_table(title, range_headings(result.ranges), range_rows(result.ranges, result.units))


def require_checks(model: Model) -> None:
    """Refuse a model without checks, for `--strict`."""
    if not model.checks:
        raise InputError("is missing, so --strict would pass any result; add a check", "checks")


def exit_if_failed(result: Result) -> None:
    """End the command with an error status if any check has not passed, for `--strict`."""
    for verdict, heading in (("failed", "Failed checks"), ("not verified", "Checks that are not verified")):
        if names := [name for name, check in result.checks.items() if check.verdict == verdict]:
            say(f"{heading}: {', '.join(names)}")
    if not all(check.passed for check in result.checks.values()):
        raise typer.Exit(CHECK_FAILED)
