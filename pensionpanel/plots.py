"""The charts that commands draw."""

from collections.abc import Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from actuarial.discount import percent
from actuarial.estimates.population import NATION
from actuarial.wording import spans
from flows.estimating import Estimate
from pensionpanel.charts import BLUE, GREEN, GREY, ORANGE, PURPLE, Line, Plot, write_chart


def draw_estimates(path: Path, estimate: Estimate, area: str = NATION) -> None:
    """Liabilities and assets, and funded ratios, year by year."""
    years = {row.year: figures for row, figures in estimate.rows if row.area == area}

    def line(name: str, label: str, colour: str) -> Line:
        return Line(label, colour, [(year, figures.get(name)) for year, figures in years.items()])

    amounts = (
        line("standard_liability", f"Liability, {estimate.method}", BLUE),
        line("reported_liability", "Liability, as reported", ORANGE),
        line("assets", "Assets (Census)", GREY),
    )
    ratios = (
        line("standard_funded_ratio", estimate.method, BLUE),
        line("reported_funded_ratio", "As reported", ORANGE),
    )
    plots = (
        Plot(f"{area}: liabilities and assets, billions of dollars", amounts, _year, _billions, yearly=True),
        Plot(f"{area}: funded ratio", ratios, _year, _share, yearly=True),
    )
    lopsided = {row.year for row, _ in estimate.rows if row.area == area and row.lopsided}
    write_chart(path, plots, f"The sample is lopsided in {spans(lopsided)}" if lopsided else "")


def draw_gaps(path: Path, gaps: Mapping[float, Any], years: int) -> None:
    """For each mean return, how the simulated gaps between smoothed and market value are spread."""
    edges = np.histogram_bin_edges(np.concatenate(list(gaps.values())), 50)  # shared, so that heights compare
    lines = []
    for (mean, found), colour in zip(gaps.items(), cycle((BLUE, ORANGE, GREEN, PURPLE, GREY))):
        shares = np.histogram(found, edges)[0] / len(found)
        outline = zip(edges.repeat(2).tolist(), [0, *shares.repeat(2).tolist(), 0], strict=True)
        lines.append(Line(f"Mean return {percent(mean)}", colour, list(outline)))
    title = f"Share of trials, by smoothed less market value after {years} years as a share of smoothed value"
    write_chart(path, [Plot(title, lines, _share, _share)])


def _year(year: float) -> str:
    return f"{year:.0f}"


def _billions(dollars: float) -> str:
    return f"{round(dollars / 1e9, 6):,g}"


def _share(share: float) -> str:
    return f"{round(share * 100, 4) + 0:g}%"
