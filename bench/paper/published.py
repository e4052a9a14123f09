"""The paper's simulations: 1000 points a set, kappa from 1 to 100, data from either model."""

import numpy as np

from plots import draw, panels
from trials import MODELS, Bench, Table, Values, print_table

ESTIMATORS = {"naive": "Naive ML", "modified": "Modified ML", "vmf": "EM-VMF",
              "watson": "EM-Watson"}
CLUSTERINGS = {"k_means": "K-means", "modified_k_means": "Modified K-means", "vmf": "EM-VMF",
               "watson": "EM-Watson"}
TIMED = {"terms": "Plain VMF, 48 terms", "hyperbolic": "Plain VMF, hyperbolic",
         "plain_watson": "Plain Watson", "vmf": "EM-VMF", "watson": "EM-Watson"}

KAPPAS = [1, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100]
QUICK_KAPPAS = [1, 10, 20, 30, 50, 100]
TABULATED_KAPPAS = [10, 20, 30, 50, 100]
KAPPA_LABEL = "true κ"


def sweep(bench: Bench, trial: str, quick_repeats: int, model: str,
          laue: str = "m-3m") -> dict[int, Table]:
    kappas, repeats = (QUICK_KAPPAS, quick_repeats) if bench.quick else (KAPPAS, 100)
    return {kappa: bench.repeat(trial, repeats, model, kappa, laue=laue) for kappa in kappas}


def recover(bench: Bench, laue: str, name: str) -> None:
    sweeps = {model: sweep(bench, "recovery", 8, model, laue) for model in MODELS}
    with panels(bench.output / f"{name}_mean.png", KAPPA_LABEL, "inner product with the true mean",
                laue) as axes:
        for model, tables in sweeps.items():
            for key, method in ESTIMATORS.items():
                draw(axes[model], method, list(tables),
                     [np.cos(table[f"error_{key}"] / 2).mean() for table in tables.values()])
    # The two models' kappas differ by a factor of two, so each is held against its own data only.
    with panels(bench.output / f"{name}_kappa.png", KAPPA_LABEL, "bias of κ", laue) as axes:
        for model, tables in sweeps.items():
            for key in ("naive", "modified", model):
                draw(axes[model], ESTIMATORS[key], list(tables),
                     [table[f"kappa_{key}"].mean() - kappa for kappa, table in tables.items()])
    print(f"Mean error in degrees (and mean kappa), {laue}:\n")
    print_table(["Data", "κ", *ESTIMATORS.values()],
                [[MODELS[model], str(kappa),
                  *(f"{np.degrees(tables[kappa][f'error_{key}']).mean():.1f} "
                    f"({tables[kappa][f'kappa_{key}'].mean():.1f})" for key in ESTIMATORS)]
                 for model, tables in sweeps.items() for kappa in TABULATED_KAPPAS])


def recovery(bench: Bench) -> None:
    recover(bench, "m-3m", "cubic")


def hexagonal(bench: Bench) -> None:
    recover(bench, "6/mmm", "hexagonal")


def time(bench: Bench) -> None:
    rows = []
    with panels(bench.output / "time.png", KAPPA_LABEL, "CPU time of one fit, ms") as axes:
        for model in MODELS:
            tables = sweep(bench, "time", 2, model)
            for key, method in TIMED.items():
                draw(axes[model], method, list(tables),
                     [1000 * table[key].mean() for table in tables.values()])
            axes[model].set_yscale("log")
            rows += [[MODELS[model], str(kappa),
                      *(f"{tables[kappa]['terms'].mean() / tables[kappa][key].mean():.2f}"
                        for key in TIMED)] for kappa in TABULATED_KAPPAS]
    print("Speed as a multiple of the plain 48-term EM's:\n")
    print_table(["Data", "κ", *TIMED.values()], rows)


def clusters(bench: Bench) -> None:
    rows = []
    with panels(bench.output / "clusters.png", KAPPA_LABEL,
                "inner product with the true means") as axes:
        for model in MODELS:
            tables = sweep(bench, "clusters", 6, model)
            for key, method in CLUSTERINGS.items():
                draw(axes[model], method, list(tables),
                     [table[key].mean() for table in tables.values()])
            rows += [[MODELS[model], str(kappa),
                      *(f"{tables[kappa][key].mean():.4f}" for key in CLUSTERINGS)]
                     for kappa in TABULATED_KAPPAS]
    print("Mean inner product with the two true means:\n")
    print_table(["Data", "κ", *CLUSTERINGS.values()], rows)


def roc_curve(statistics: Values, bimodal: Values) -> tuple[Values, Values]:
    """The shares of single and of bimodal sets at or above each threshold."""
    thresholds = np.r_[np.inf, np.unique(statistics)[::-1]]
    above = statistics >= thresholds[:, None]
    return above[:, bimodal == 0].mean(1), above[:, bimodal == 1].mean(1)


def roc(bench: Bench) -> None:
    rows = []
    with panels(bench.output / "roc.png", "false-alarm rate", "detection rate") as axes:
        for model in MODELS:
            table = bench.repeat("detection", 60 if bench.quick else 1000, model, 50)
            axes[model].plot([0, 1], [0, 1], color="0.7", linewidth=0.8)
            rows.append([MODELS[model]])
            for key, method in CLUSTERINGS.items():
                alarms, hits = roc_curve(table[key], table["bimodal"])
                draw(axes[model], method, alarms, hits)
                rows[-1].append(f"{np.sum(np.diff(alarms) * (hits[1:] + hits[:-1]) / 2):.3f}")
    print("Area under the ROC curve at κ = 50:\n")
    print_table(["Data", *CLUSTERINGS.values()], rows)
