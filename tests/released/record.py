"""Write the records of a release, by running that release's own code.

With the release's commit unpacked in OLD, from any empty folder:

    PYTHONPATH=OLD python THIS_CHECKOUT/tests/released/record.py RELEASE [PART ...]

Release 0.1.0 is commit 82f7931:

    interface   0.1.0/interface.json: the public names, signatures, commands and flags
    values      0.1.0/values.json: results of the plugins in plugins.py and of the files ../formats/*-1.toml

Release 0.2.0 is commit 12005a0:

    saved       ../formats/result-0.2.0.json: `crackgrid run --range --json` of ../formats/model-0.2.0.toml
    interface   0.2.0/interface.json, as above
    schema      0.2.0/model.schema.json: what `crackgrid schema` prints, without its descriptions
    results     0.2.0/results/: a digest of each job in results.py; machine.json: how that machine rounds
    study       0.2.0/results/study.json: a digest of the table of the study example
    errors      0.2.0/file_errors.json and python_errors.json: the texts that refuse the inputs of errors.py;
                error_models.json keeps the good models that are changed, from 0.2.0/inputs/ and the examples
"""

import json
import sys
import tempfile
import tomllib
from pathlib import Path
from types import ModuleType

if __name__ == "__main__":
    # The release has a folder of tests too, which must not hide this one.
    sys.modules["tests"] = ModuleType("tests")
    sys.modules["tests"].__path__ = [str(Path(__file__).parents[1])]
    sys.path.remove(str(Path(__file__).parent))

from tests.released.records import EXAMPLES, FORMATS, HERE, write_record

# Each function imports what it needs, since an earlier release lacks the names that a later one's parts use.


def record_interface(release):
    from tests.released import interface

    names = {module: interface.describe_module(module) for module in interface.MODULES_BY_RELEASE[release]}
    names["returned"] = interface.describe_returned(release)
    names["commands"] = interface.describe_commands()
    write_record(release, "interface.json", names)


def record_values(release):
    from tests.released import values

    numbers = {name: values.result_values(values.run_plugins(name)) for name in values.PLUGINS}
    for name in ("model-1.toml", "deck-1.toml"):
        numbers[name] = values.result_values(values.run_file(name))
    numbers["model-1.toml, short-term"] = values.result_values(values.run_short_term())
    with tempfile.TemporaryDirectory() as folder:
        numbers["study-1.toml"] = values.study_values(folder)
    write_record(release, "values.json", numbers, figures=6)


def record_saved(release):
    from typer.testing import CliRunner

    from frames.cli import app

    arguments = ["run", str(FORMATS / f"model-{release}.toml"), "--range", "--json"]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    (FORMATS / f"result-{release}.json").write_text(done.stdout, encoding="utf-8")


def record_schema(release):
    from tests.released.schema import current_schema

    def undescribed(table):
        return {key: value for key, value in table.items() if key != "description"}

    schema = json.loads(json.dumps(current_schema()), object_hook=undescribed)
    (HERE / release / "model.schema.json").write_text(json.dumps(schema) + "\n", encoding="utf-8")


def record_results(release):
    from tests.released import results

    for job in results.JOBS:
        write_record(release, f"results/{job}.json", results.job_digest(job), figures=9)
    write_record(release, "results/attach.json", results.attach_digest(), figures=9)
    write_record(release, "machine.json", {"round-off": {"fingerprint": results.round_off_fingerprint()}})


def record_study(release):
    from tests.released import results

    with tempfile.TemporaryDirectory() as folder:
        write_record(release, "results/study.json", results.study_digest(folder), figures=9)


def record_errors(release):
    from tests.released import errors

    def document(path):
        return tomllib.loads(path.read_text(encoding="utf-8"))

    own = {name: document(HERE / release / "inputs" / f"{name}.toml") for name in ("frame", "floor", "deck")}
    in_si = own | {"everything": document(FORMATS / "model-1.toml")}
    in_si |= {f"{name} example": document(EXAMPLES / f"{name}.toml") for name in ("bridge", "curved_bridge")}
    in_us = {f"{name}, US units": model | {"units": errors.US_UNITS} for name, model in own.items()}
    texts = {}
    with tempfile.TemporaryDirectory() as folder:
        for models in (in_si, in_us):
            seen = set()
            for name, model in models.items():
                refusal = errors.file_error(model, [["title"], ""], Path(folder))
                assert refusal is None, refusal
                every_load = name.startswith(("frame", "floor"))
                texts[name] = errors.file_cases(model, Path(folder), seen, every_load)
    write_record(release, "error_models.json", in_si | in_us)
    write_record(release, "file_errors.json", texts)

    refused = {}
    for expression in errors.python_expressions():
        try:
            refused |= {case: text for case, text in errors.python_errors([expression]).items() if text}
        except Exception as error:
            print(f"Not recorded, as it is no InputError: {expression}: {error!r}")
    write_record(release, "python_errors.json", {"errors": refused})


PARTS = {
    "0.1.0": {"interface": record_interface, "values": record_values},
    "0.2.0": {
        "saved": record_saved,
        "interface": record_interface,
        "schema": record_schema,
        "results": record_results,
        "study": record_study,
        "errors": record_errors,
    },
}


def main(release, *parts):
    for part in parts or PARTS[release]:
        PARTS[release][part](release)


if __name__ == "__main__":
    main(*sys.argv[1:])
