"""An exact reference for the temp secretary problem, after "Think Eternally".

The public API is what `__all__` lists here, in `invariants` and in `testing`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tempsec_ref.bundled import examples
from tempsec_ref.formats.instances import load, save
from tempsec_ref.formats.shipped import what_to_install
from tempsec_ref.guarantees.bounds import bounds
from tempsec_ref.model.epsilon import default_epsilon
from tempsec_ref.model.errors import InputError, UnfinishedError
from tempsec_ref.model.instances import (
    IdenticalInstance,
    Instance,
    LengthsInstance,
    PackingInstance,
)
from tempsec_ref.model.items import IdenticalItem, LengthsItem, Option, PackingItem
from tempsec_ref.model.results import Decision, Result, Schedule
from tempsec_ref.offline.optimum import optimum
from tempsec_ref.offline.results import Bounds, Hindsight
from tempsec_ref.runs.explain import explain
from tempsec_ref.runs.export import write_decisions
from tempsec_ref.runs.run import Comparison, compare, run
from tempsec_ref.scheduler import Scheduler

__version__ = "0.3.0"

# These are imported on first use, so that a plain run does not wait for them.
if TYPE_CHECKING:
    from tempsec_ref.experiments.experiment import Experiment, Simulation
    from tempsec_ref.experiments.policies.interface import Policy, PolicyError
    from tempsec_ref.experiments.policies.runner import run_policy
    from tempsec_ref.experiments.simulate import simulate
    from tempsec_ref.experiments.sweeps import sweep
    from tempsec_ref.importer.importer import ImportedLog, import_log
    from tempsec_ref.importer.options import LogOptions
    from tempsec_ref.oracle.conform.cases.selection import Selection
    from tempsec_ref.oracle.conform.report import Conformance
    from tempsec_ref.oracle.conform.run import conform
    from tempsec_ref.oracle.recorded import load_result
    from tempsec_ref.oracle.vectors import export_vectors
    from tempsec_ref.oracle.verify.results import verify
    from tempsec_ref.oracle.verify.verdict import Verdict
    from tempsec_ref.report import plot_schedule, write_report
else:
    _HOMES = {
        "Experiment": "experiments.experiment",
        "Simulation": "experiments.experiment",
        "run_policy": "experiments.policies.runner",
        "Policy": "experiments.policies.interface",
        "PolicyError": "experiments.policies.interface",
        "simulate": "experiments.simulate",
        "sweep": "experiments.sweeps",
        "ImportedLog": "importer.importer",
        "import_log": "importer.importer",
        "LogOptions": "importer.options",
        "Selection": "oracle.conform.cases.selection",
        "conform": "oracle.conform.run",
        "load_result": "oracle.recorded",
        "Conformance": "oracle.conform.report",
        "export_vectors": "oracle.vectors",
        "Verdict": "oracle.verify.verdict",
        "verify": "oracle.verify.results",
        "plot_schedule": "report",
        "write_report": "report",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        try:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        except ModuleNotFoundError as error:
            error.add_note(f"tempsec_ref.{name}: {what_to_install(error)}")
            raise

    def __dir__() -> list[str]:
        return [*globals(), *_HOMES]


__all__ = [
    "Bounds",
    "Comparison",
    "Conformance",
    "Decision",
    "Experiment",
    "Hindsight",
    "IdenticalInstance",
    "IdenticalItem",
    "ImportedLog",
    "InputError",
    "Instance",
    "LengthsInstance",
    "LengthsItem",
    "LogOptions",
    "Option",
    "PackingInstance",
    "PackingItem",
    "Policy",
    "PolicyError",
    "Result",
    "Schedule",
    "Scheduler",
    "Selection",
    "Simulation",
    "UnfinishedError",
    "Verdict",
    "bounds",
    "compare",
    "conform",
    "default_epsilon",
    "examples",
    "explain",
    "export_vectors",
    "import_log",
    "load",
    "load_result",
    "optimum",
    "plot_schedule",
    "run",
    "run_policy",
    "save",
    "simulate",
    "sweep",
    "verify",
    "write_decisions",
    "write_report",
]
