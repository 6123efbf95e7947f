"""The `crackgrid` command. A subcommand imports what it needs only when it runs, to keep `--help` quick."""

from frames.cli.commands import app


def main() -> None:
    """Run the command on the process's arguments."""
    app(prog_name="crackgrid")
