"""Whether the p-value and the confidence radius mean what they say."""

import numpy as np
from numpy.typing import NDArray

from trials import MODELS, Bench, print_table

TIGHT_KAPPA = 2e4
DIFFUSE = [("m-3m", "vmf", 100), ("m-3m", "vmf", 50), ("m-3m", "vmf", 30), ("m-3m", "vmf", 5),
           ("m-3m", "watson", 25), ("m-3m", "watson", 5), ("6/mmm", "vmf", 30),
           ("-1", "vmf", 3), ("-1", "watson", -20)]


def percent(happened: NDArray[np.bool_]) -> str:
    return f"{100 * happened.mean():.1f}"


def scaled(bench: Bench, repeats: int) -> int:
    return max(repeats // 100, 4) if bench.quick else repeats


def false_alarms(bench: Bench) -> None:
    """None of the sizes is a row of the table, and the class and kappa are not the table's."""
    sizes = {22: 10000, 50: 10000, 200: 4000, 2000: 1500}
    rows = []
    for components in (2, 3, 4):
        for model in MODELS:
            tables = [bench.repeat("null", scaled(bench, repeats), model, TIGHT_KAPPA,
                                   points=points, components=components)
                      for points, repeats in sizes.items()]
            rows.append([str(components), MODELS[model],
                         *(f"{percent(t['p_value'] < 0.05)}, {percent(t['p_value'] < 0.01)} "
                           f"({percent(t['p_wilks'] < 0.05)})" for t in tables)])
    print("Tight single grains with p below 0.05, below 0.01 (Wilks's below 0.05), in %:\n")
    print_table(["C", "Model", *(f"{points} points" for points in sizes)], rows)
    large = bench.repeat("null", scaled(bench, 600), "vmf", TIGHT_KAPPA, points=100000)
    print(f"Beyond the table, at 100,000 points and C = 2: {percent(large['p_value'] < 0.05)}%\n")


def diffuse_false_alarms(bench: Bench) -> None:
    cases = {(2, 20): 2000, (2, 200): 1000, (2, 1000): 400, (3, 100): 600, (4, 100): 400}
    print("Diffuse single populations with p below 0.05, in %:\n")
    print_table(["Class", "Model", "κ", *(f"C = {c}, {points} points" for c, points in cases)],
                [[laue, MODELS[model], str(kappa),
                  *(percent(bench.repeat("null", scaled(bench, repeats), model, kappa, laue=laue,
                                         points=points, components=components)["p_value"] < 0.05)
                    for (components, points), repeats in cases.items())]
                 for laue, model, kappa in DIFFUSE])


def coverage(bench: Bench) -> None:
    def covered(repeats: int, model: str, kappa: float, points: int, correlation: float) -> str:
        table = bench.repeat("coverage", scaled(bench, repeats), model, kappa, points=points,
                             correlation=correlation)
        return percent(table["error"] <= table["radius"])

    sizes = {3: 10000, 10: 10000, 30: 5000, 100: 4000, 900: 1500}
    cases = [("vmf", 1e5, 0), ("watson", 2e3, 0), ("vmf", 100, 0), ("watson", 25, 0),
             ("vmf", 30, 0), ("vmf", 15, 0), ("vmf", 1e5, 0.2), ("vmf", 1e5, 0.5)]
    print("True means within the 95% confidence radius, m-3m, in %:\n")
    print_table(["Model", "κ", "Neighbour correlation", *(f"{points} points" for points in sizes)],
                [[MODELS[model], f"{kappa:g}", f"{correlation:g}",
                  *(covered(repeats, model, kappa, points, correlation)
                    for points, repeats in sizes.items())]
                 for model, kappa, correlation in cases])
