"""Reports, tables and plots of a result. Each name is imported on first use: a report needs no matplotlib."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from frames.report.html.report_page import write_report
    from frames.report.plots.convergence import plot_convergence
    from frames.report.plots.cracking_plans import plot_cracks, plot_stiffness
    from frames.report.plots.member_diagrams import plot_diagram, plot_envelope
    from frames.report.plots.section_plots import plot_section

__all__ = [
    "plot_convergence",
    "plot_cracks",
    "plot_diagram",
    "plot_envelope",
    "plot_section",
    "plot_stiffness",
    "write_report",
]

_HOMES = {
    "html.report_page": ("write_report",),
    "plots.convergence": ("plot_convergence",),
    "plots.member_diagrams": ("plot_diagram", "plot_envelope"),
    "plots.cracking_plans": ("plot_cracks", "plot_stiffness"),
    "plots.section_plots": ("plot_section",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"frames.report.{module}"), name)
    raise AttributeError(f"module 'frames.report' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
