"""The chapter that sets the torsion methods against the tables of Orlova's thesis."""

from collections.abc import Iterator

import numpy as np

from stiffness.inputs.errors import InputError
from stiffness.torsion.cracked_provider import CrackedTorsion
from stiffness.torsion.meshed_provider import LatticeTorsion, SolidTorsion
from validation import orlova
from validation.markdown import span, table, text
from validation.reference import Comparison, rows
from validation.torsion_methods import METHODS

SOLID = METHODS["`solid`"]


def chapter() -> Iterator[str]:
    yield "## Torsion against Orlova's thesis"
    yield from _own_tables()
    yield from _solid_tables()
    yield from _strength()
    yield from _misprints()


def _ratios(found: list[Comparison], digits: int = 3) -> str:
    return span((one.ratio for one in found), digits)


def _own_tables() -> Iterator[str]:
    yield "### Each method against its own table"
    two_tee, stepped = orlova.table_2_1(), orlova.table_2_3()
    odd = [one for one in stepped if one.case.endswith("174")]
    cases = {
        "2.1, twist by two tees with the printed `ku`": two_tee[:-1],
        "2.1, the last row": two_tee[-1:],
        "2.3, twist by `stepped` with summed rectangles": [one for one in stepped if one not in odd],
        "2.3, the rows with a crack of 174": odd,
        '4.3, dowels\' torque, column "two-tee"': orlova.table_4_3("two_tee"),
        '4.3, column "solid", from the slips of tables 4.1 and 4.2': orlova.table_4_3("solid"),
    }
    found = ([name, str(len(values)), _ratios(values)] for name, values in cases.items())
    yield table(["Table", "Rows", "Computed over printed"], found)
    yield text("""
        Table 4.3 follows with a bedding modulus of E and the bars 20 up, as in the thesis's programs. Its
        "solid" column was solved by a search that stopped within 1%.""")


def _solid_tables() -> Iterator[str]:
    yield "### Each method against the thesis's solid models"
    yield text("""
        Computed over printed, with the bars cut. Table 2.2 does not state its torque, so it is matched to
        one common factor and the scatter about that is given. Table 4.1 is compared with a crack far from
        any other, which only the meshed methods can model.
        The thesis's meshes cannot be rebuilt from its text, so these show agreement in kind, and
        `solid_block.csv` is the yardstick.""")
    found = (
        [name, _scatter(method), _ratios(orlova.table_2_3(method), 2), _isolated(method)]
        for name, method in METHODS.items()
    )
    yield table(
        ["Method", "2.2, slip of rectangles", "2.3, twist of a block", "4.1, slip at the bars"], found
    )


def _isolated(method: CrackedTorsion) -> str:
    meshed = isinstance(method, SolidTorsion | LatticeTorsion)
    return _ratios(orlova.table_4_1(method), 2) if meshed else "-"


def _scatter(method: CrackedTorsion) -> str:
    try:
        ratios = np.array([one.ratio for one in orlova.table_2_2(method)])
    except InputError:
        return "-"
    return f"{ratios.std() / ratios.mean():.1%}"


def _strength() -> Iterator[str]:
    yield "### Strength against tests"
    yield text("""
        Table 4.4 has the failure torques that Orlova measured on I-beams with cast-in slits 110 high. The
        thesis counts only the top flange as uncracked. The providers count all the concrete above the crack;
        "flange only" is `solid` with the thesis's choice. The last beam failed early, when a bar broke out,
        and is left out of the means.""")
    tested = rows("orlova_table_4_4")
    columns = {name: orlova.table_4_4(method) for name, method in METHODS.items() if "summed" not in name}
    columns["flange only"] = orlova.table_4_4(SOLID, flange_only=True)
    printed = [row["torque_predicted"] / row["torque_measured"] for row in tested[:-1]]
    body = [
        [
            beam.case,
            f"{beam.published:.0f}",
            f"{row['torque_predicted']:.0f}" if "torque_predicted" in row else "-",
            *(f"{column[i].computed:.0f}" for column in columns.values()),
        ]
        for i, (row, beam) in enumerate(zip(tested, columns["`solid`"], strict=True))
    ]
    ratios = [printed, *([one.ratio for one in column[:-1]] for column in columns.values())]
    body.append(["Predicted over measured, mean", "", *(f"{np.mean(one):.2f}" for one in ratios)])
    body.append(["Range", "", *map(span, ratios)])
    yield table(["Flange, bar", "Measured", "Thesis", *columns], body)


def _misprints() -> Iterator[str]:
    yield "### Misprints found"
    narrow = orlova.flange_strengths()[1]
    yield table(
        ["Where", "What"],
        [
            ["Table 2.1", "The crack heights are in cm, though headed mm. The last row does not follow."],
            [
                "Table 2.1",
                "Its `ku` of 24 to 85 make the cracked block stiffer than a whole one, and so does its "
                "solid column. `two-tee` uses 1, as the thesis's program does.",
            ],
            [
                "Table 2.3",
                "The rows with a crack of 174 take end lengths of 174 in a block of 300, which leaves a "
                "negative middle length. The text limits them to half the block, and so does `stepped`.",
            ],
            [
                "Table 4.3",
                'The flexibility matrix behind the "two-tee" column is not symmetric: it doubles the dowel '
                "terms alone. It is used to reproduce that column and nowhere else.",
            ],
            [
                "Table 4.4",
                f"Mv of the {narrow.case} flange is printed as {narrow.published:.1f}; its formula gives "
                f"{narrow.computed:.1f}. The thesis's three predictions for that flange rest on it.",
            ],
            ["Section 4.6.1", "The tensile strength is printed as 27 MPa; the table follows from 2.7."],
        ],
    )
