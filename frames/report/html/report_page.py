"""`write_report`: filling in the page's template, and writing it beside the JSON and the CSV tables."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from os import PathLike
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from frames.model.model import Model
from frames.report.csv.result_tables import tables
from frames.report.files import Content
from frames.report.html import summary_tables
from frames.report.html.change_table import change_table
from frames.report.html.inputs import Inputs, input_files
from frames.report.html.loadings import loadings_of
from frames.report.html.number_format import figures
from frames.report.html.picture_selection import Pictures
from frames.report.html.pointer_readout import readout
from frames.report.html.reaction_table import reaction_table
from frames.report.html.section_drawings import section_drawings
from frames.report.html.section_tables import material_table, section_table, user_sections
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.spans import SpanResults, span_files
from frames.report.html.text_tables import PRINTED_ROWS, ReportTable, table
from frames.report.output_folder import RUN_OUTPUT
from frames.report.tables.traffic_summary import traffic_summary, traffic_tables
from frames.results.json.result_writer import result_chunks
from frames.results.result import Result
from frames.results.state import arrays
from frames.solvers.live import LiveModel
from frames.version import VERSION
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice


def write_report(
    result: Result, folder: str | PathLike[str], model: Model | LiveModel | None = None
) -> list[Path]:
    """Write report.html, result.json and the CSV tables, and return their paths.

    Args:
        result: The result to report. The page and the tables are in its display units, and the JSON in SI.
        folder: The folder to write to, which is made if need be. Only files that crackgrid wrote are
            replaced: any other in the way is an `InputError`, and then nothing is written.
        model: The model that gave the result. It adds the input, the grid lines and the modifiers; a live
            model adds its sections.
    """
    given = _sections_of(model, result) if isinstance(model, LiveModel) else model
    model = None if isinstance(model, LiveModel) else model
    if model is not None and list(model.members) != list(result.plan.members):
        raise InputError("its members are not those of the result", "model")
    page = _Page(result, model, given)
    contents: dict[str, Content] = {"report.html": page.chunks(), "result.json": result_chunks(result)}
    contents |= tables(result, model) | span_files(result, page.spans) | input_files(page.inputs)
    return RUN_OUTPUT.write(folder, contents)


def _sections_of(live: LiveModel, result: Result) -> Model:
    """A model with only the sections of a live one, which are all that is known of its input."""
    return Model(sections={str(id(section)): section for section in live.layout.sections}, units=result.units)


class _Page:
    """The HTML page. `model` is the model that was analysed, and `given` is what is repeated as input."""

    def __init__(self, result: Result, model: Model | None, given: Model | None) -> None:
        self._result, self._model, self._given = result, model, given
        loadings = loadings_of(result)
        self._drawing = Drawing(result, model, arrays(loadings[0].state)) if loadings else None
        headings = self._drawing.headings if self._drawing else None
        self._loadings = loadings = [replace(loading, headings=headings) for loading in loadings]
        self.spans = SpanResults(self._drawing, loadings) if self._drawing and result.spans else None
        self.inputs = Inputs(given) if given else None

    def chunks(self) -> Iterator[bytes]:
        """The page, piece by piece. Each picture is drawn only when the template comes to it."""
        loader = PackageLoader("frames.report.html", ".")
        pages = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
        pages.filters["figures"] = figures
        pages.filters["css_text"] = _css_text
        context = self._heading() | self._input() | self._results()
        for piece in pages.get_template("report.html.j2").generate(context):
            yield piece.encode("utf-8", "xmlcharrefreplace")

    def _heading(self) -> dict[str, object]:
        result = self._result
        # A result that release 0.1.0 stored has only the texts of its warnings.
        from_texts = [Notice("", "warning", text) for text in result.warnings]
        return {
            "result": result,
            "model": self._model,
            "title": result.title or "Cracked analysis",
            "version": VERSION,
            "date": datetime.now().astimezone().strftime("%Y-%m-%d %H:%M %Z"),
            "printed_rows": PRINTED_ROWS,
            "notices": result.notices or from_texts,
            "checks": summary_tables.check_table(result),
            "ranges": list(summary_tables.range_tables(result)),
            "patterns": list(summary_tables.pattern_tables(result)),
            "ageing": list(summary_tables.ageing_tables(result)),
        }

    def _input(self) -> dict[str, object]:
        model = self._given
        if model is None:
            return {"inputs": None}
        sections = user_sections(model)
        return {
            "inputs": self.inputs,
            "section_drawings": list(section_drawings(sections, model.units)),
            "values": [
                material_table(model),
                section_table(sections, model.units),
            ],
        }

    def _results(self) -> dict[str, object]:
        drawing, loadings = self._drawing, self._loadings
        if drawing is None:
            return {"pictures": None}
        pictures = Pictures(drawing, loadings)
        combinations = [loading for loading in loadings if loading.traffic is None]
        return {
            "pictures": pictures,
            "drawing": drawing,
            "loadings": loadings,
            "spans": self.spans,
            "equilibrium": summary_tables.equilibrium_table(self._result, loadings),
            "changes": change_table(drawing, loadings),
            "reactions": [reaction_table(drawing, combinations)] if combinations else [],
            "traffic": list(_traffic_tables(self._result)),
            "readout": readout(drawing, pictures.loadings, pictures.lines),
        }


def _css_text(words: str) -> Markup:
    """Text for a string in the style sheet. Every letter is escaped, so that none can end the string."""
    return Markup("".join(f"\\{ord(letter):06x}" for letter in words))


def _traffic_tables(result: Result) -> Iterator[ReportTable]:
    for name, traffic in result.traffic.items():
        header = "", "Unit", "Uncracked", "Cracked", "Member", "Position"
        note = f"With {traffic.permanent}: {len(traffic.positions)} positions in {traffic.solves} solves."
        yield table(f"Traffic: {name}", header, traffic_summary(traffic, result.units), note)
        for title, headings, rows in traffic_tables(traffic, result.units):
            yield table(f"{name}: {title[0].lower()}{title[1:]}", headings, rows)
