"""One look for all the plots: a panel for each model of the data, and a style for each method."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from trials import MODELS, Values

# Okabe and Ito's colours. The markers tell apart the curves that coincide.
STYLES = {
    "Naive ML": ("#0072B2", "-", ""),
    "K-means": ("#0072B2", "-", ""),
    "Modified ML": ("#009E73", "--", ""),
    "Modified K-means": ("#009E73", "--", ""),
    "EM-VMF": ("#000000", "-", "o"),
    "EM-Watson": ("#D55E00", "--", "x"),
    "Plain VMF, 48 terms": ("#0072B2", "-", ""),
    "Plain VMF, hyperbolic": ("#009E73", "--", ""),
    "Plain Watson": ("#CC79A7", "-.", ""),
}


@contextmanager
def panels(path: Path, x_label: str, y_label: str,
           laue: str = "m-3m") -> Iterator[dict[str, Any]]:
    """Axes by model. The picture is written on leaving."""
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes = dict(zip(MODELS, figure.subplots(1, len(MODELS), sharey=True)))
    for model, panel in axes.items():
        panel.set(title=f"{MODELS[model]} data, {laue}", xlabel=x_label)
        panel.grid(color="0.9")
    axes["vmf"].set_ylabel(y_label)
    yield axes
    for panel in axes.values():
        panel.legend(fontsize="small")
    figure.savefig(path, dpi=100)


def draw(panel: Any, method: str, x: Sequence[float] | Values, y: Sequence[float] | Values) -> None:
    colour, line, marker = STYLES[method]
    panel.plot(x, y, label=method, color=colour, linestyle=line, marker=marker, markersize=4,
               linewidth=1.3, markevery=1 if len(x) < 30 else 0.08)
