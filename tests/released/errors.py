"""Bad inputs, made by changing one thing in a good one, and the text with which each is refused.

A case in a file is a change to a model: `[path, value]` sets a value, and `[path]` takes a key out.
A case in Python is an expression, which names the good objects of `_python_inputs`.
"""

import dataclasses
import json
import random
import re
from copy import deepcopy

import frames
import stiffness
from stiffness import InputError

US_UNITS = {"length": "ft", "section": "in", "force": "kip", "stress": "ksi"}
_QUANTITY = re.compile(r"(-?[\d.]+) (\S+)")
_TABLES_BY_NAME = ("concrete", "sections", "nodes", "supports", "members", "combinations", "tendons")
_CHANGES_A_KEY = 2
"""How many refused changes are kept of each key. A load keeps all of them."""


def file_error(model, change, folder):
    """The text with which `read_model` refuses the changed model; None if it is read."""
    document = parent = deepcopy(model)
    (*parents, last), *value = change
    for key in parents:
        parent = parent[key]
    if value:
        parent[last] = value[0]
    else:
        del parent[last]
    path = folder / "model.json"
    path.write_text(json.dumps(document), encoding="utf-8")
    try:
        frames.read_model(path)
    except InputError as error:
        return str(error).replace(str(path), path.name)
    return None


def file_cases(model, folder, seen, every_load):
    """The error text of each refused change, by the change as JSON. Keys in `seen` are passed over."""
    cases, chance = {}, random.Random(1)
    for path, value in _places(model):
        exhaustive = every_load and path[0] == "loads"
        key = _general_path(path)
        if key in seen and not exhaustive:
            continue
        seen.add(key)
        changes = list(_changes(path, value))
        if not exhaustive:
            chance.shuffle(changes)
        kept = 0
        for change in changes:
            if (exhaustive or kept < _CHANGES_A_KEY) and (text := file_error(model, change, folder)):
                cases[json.dumps(change, ensure_ascii=False)] = text
                kept += 1
    return cases


def _places(value, path=()):
    if path:
        yield path, value
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _places(item, (*path, key))


def _general_path(path):
    """A path without its indices and the names that the user chose."""
    keys = [key if isinstance(key, str) else "*" for key in path]
    if len(keys) > 1 and keys[0] in _TABLES_BY_NAME:
        keys[1] = "*"
    return tuple(keys)


def _changes(path, value):
    if isinstance(path[-1], str):
        yield [path]
    quantity = _QUANTITY.fullmatch(value) if isinstance(value, str) else None
    if isinstance(value, bool):
        wrong = ["yes", not value]
    elif quantity or isinstance(value, int | float):
        number = float(quantity[1]) if quantity else value
        wrong_kind = "5 MPa" if quantity and "Pa" not in quantity[2] else "5 kg"
        # Of the wrong type, of the wrong kind, out of range, and with a slip of units either way.
        wrong = [True, "much", wrong_kind, -abs(number) - 1, 1e12, number * 1000, number / 1000]
    elif isinstance(value, str):
        wrong = [[1.5], "nowhere", value + "x"]
    elif isinstance(value, list):
        wrong = [1.5, [], value[::-1], value + value[-1:]]
    else:
        wrong = [1.5, {}, value | {"colour": "red"}]
        wrong += [{k + k[-1] if k == key else k: item for k, item in value.items()} for key in value]
    yield from ([path, one] for one in wrong)


def _python_inputs():
    """Public names, and good arguments for each public class of input."""
    names = {name: getattr(module, name) for module in (stiffness, frames) for name in module.__all__}
    concrete, shape = stiffness.Concrete.from_grade("C30/37"), stiffness.Shape.rectangle(0.3, 0.6)
    section = stiffness.Section(shape, concrete, stiffness.bar_row(shape, "bottom", 3, 0.02, 0.05))
    slab = frames.Slab(thickness=0.25, concrete=concrete, bars=())
    van = frames.Vehicle((50e3, 50e3), (3.0,), 1.8)
    beam = frames.Model(
        nodes={"A": (0, 0), "B": (6, 0)},
        members={"AB": frames.Member("A", "B", section)},
        supports={"A": frames.Support(("z", "rx")), "B": frames.Support()},
        loads=(frames.SelfWeight(),),
        analysis=frames.Analysis(torsion="uncracked", solver="scipy"),
    )
    deck = frames.Deck(spans=(4.0,), width=3.0, slab=slab, mesh=2.0)

    def run(**changes):
        frames.redistribute(dataclasses.replace(beam, **changes))

    def run_us(**changes):
        run(units=stiffness.Units(**US_UNITS), **changes)

    def run_deck(load):
        model = frames.generate_deck(deck, loads=(frames.SelfWeight(), load))
        frames.redistribute(model, analysis=beam.analysis)

    good = {"concrete": concrete, "shape": shape, "section": section, "slab": slab, "van": van, "beam": beam}
    return names | good | {"run": run, "run_us": run_us, "run_deck": run_deck, "nan": float("nan")}


_LOADS = (
    ("NodeLoad", {"node": "B", "force": 1e4, "mx": 2e3, "my": 3e3, "case": "live"}),
    ("PointLoad", {"member": "AB", "force": 1e4, "at": 2.0, "case": "live"}),
    ("UniformLoad", {"member": "AB", "uniform": 1e4, "start": 1.0, "end": 4.0, "case": "live"}),
    ("VaryingLoad", {"member": "AB", "varying": (1e3, 2e3), "start": 1.0, "end": 4.0}),
    ("TorqueLoad", {"member": "AB", "torque": 1e3, "start": 1.0, "end": 4.0}),
    ("Settlement", {"node": "B", "settlement": 0.01}),
    ("SelfWeight", {"case": "dead"}),
)
_TENDON = "run(tendons={'T': Tendon(members=['AB'], profile=[TendonPiece((0, 6), (0, 0.1, 0))], %s)})"
_PYTHON_CALLS = (
    *((f"run(loads=({name}(%s),))", arguments) for name, arguments in _LOADS),
    *((f"run_us(loads=({name}(%s),))", arguments) for name, arguments in _LOADS[1:6]),
    ("run_deck(AreaLoad(%s))", {"pressure": 3e3, "x": (1.0, 2.0), "y": (1.0, 2.0)}),
    ("run_deck(LineLoad(%s))", {"uniform": 3e3, "start": (1.0, 1.0), "end": (2.0, 1.0)}),
    ("run_deck(SpotLoad(%s))", {"force": 3e3, "at": (1.0, 1.0)}),
    (
        "run(members={'AB': Member(section=section, %s)})",
        {"start": "A", "end": "B", "axial": 1.0, "weight": 1e3},
    ),
    (
        "run(members={'AB': Member('A', 'B', section, (Segment(section=section, %s),))})",
        {"start": 1.0, "end": 2.0},
    ),
    (
        "run(supports={'A': Support(('z', 'rx')), 'B': Support(%s)})",
        {"fixed": ("rx",), "kz": 1e7, "angle": 0.1},
    ),
    ("run(combinations={'c': Combination({'default': 1}, %s)})", {"creep": 2.0, "shrinkage": 4e-4}),
    ("run(combinations={'c': Combination({'default': 1}, %s)})", {"age": 90.0, "after": None}),
    ("run(checks={'c': Check(%s)})", {"deflection": "total", "limit": 250.0, "on": "beam"}),
    (
        "run(analysis=Analysis(%s))",
        {"torsion": "uncracked", "solver": "scipy", "tolerance": 1e-4, "divisions": 2},
    ),
    ("run(%s)", {"nodes": {"A": (0, 0), "B": (6, 0)}, "loads": (), "combinations": {}}),
    (_TENDON, {"force": 5e5, "area": 5e-4, "E": 195e9, "bonded": True}),
    ("Concrete(%s)", {"E": 33e9, "fct": 2.9e6, "fc": 38e6, "nu": 0.2, "unit_weight": 25e3}),
    ("Steel(%s)", {"E": 200e9, "fy": 500e6}),
    ("Stirrups(%s)", {"diameter": 0.01, "spacing": 0.15, "cover": 0.03}),
    ("Shape.rectangle(%s)", {"width": 0.3, "height": 0.6}),
    ("bar_row(shape, %s)", {"face": "bottom", "count": 3, "diameter": 0.02, "offset": 0.05}),
    ("ElasticSection(%s)", {"EI": 5e7, "GJ": 3e7}),
    ("Environment(%s)", {"humidity": 50.0, "loaded_at": 28.0, "cement": "N"}),
    ("Units(%s)", {"length": "m", "force": "kN"}),
    ("Vehicle(%s)", {"axles": (5e4, 5e4), "spacings": (3.0,), "track": 1.8}),
    ("Lane(vehicle=van, %s)", {"y": 1.5, "pressure": 3e3, "width": 3.0}),
    ("Traffic(arrangements=[Arrangement([Lane(1.5, van)])], %s)", {"permanent": "total", "step": 1.0}),
    ("load_model_1(%s)", {"carriageway": (1.0, 8.0), "remaining_factor": 1.0}),
    ("generate_deck(Deck(slab=slab, %s))", {"spans": (4.0,), "width": 3.0, "skew": 0.1, "mesh": 2.0}),
)


def python_errors(expressions):
    """The text of the `InputError` that each expression raises, by the expression; None if it raises none."""
    names, texts = _python_inputs(), {}
    for expression in expressions:
        try:
            eval(expression, names)
        except InputError as error:
            texts[expression] = str(error)
        else:
            texts[expression] = None
    return texts


def python_expressions():
    """Each call of `_PYTHON_CALLS` with one bad argument."""
    for call, good in _PYTHON_CALLS:
        for key, value in good.items():
            if isinstance(value, float | int):
                wrong = ["'much'", "nan", repr(-abs(value) - 1), repr(value * 1000), "1e15"]
            elif isinstance(value, tuple):
                wrong = ["1.5", "(nan, 1.0)", "(1e15, 1.0)", "(1.0, 2.0, 3.0)"]
            else:
                wrong = ["1.5", "'nowhere'"]
            for text in wrong:
                yield call % ", ".join(f"{k}={text if k == key else repr(v)}" for k, v in good.items())
