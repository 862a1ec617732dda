"""Charts as files."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from actuarial.discount import percent
from actuarial.errors import UsageError
from actuarial.estimates.population import NATION
from actuarial.wording import spans
from db.files import written_whole
from flows.estimating import Estimate

BLUE, ORANGE, GREY = "#1f5f99", "#c8641b", "#6b7280"


@contextmanager
def chart(path: Path, width: float = 11, height: float = 4.5) -> Iterator[Figure]:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise UsageError(f"{path}: a chart's extension chooses its format. Use .png, .svg or .pdf.")
    figure = Figure((width, height), dpi=130, layout="constrained")
    yield figure
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.25)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(frameon=False)
    with written_whole(path) as draft:
        figure.savefig(draft)


def draw_estimates(path: Path, estimate: Estimate, area: str = NATION) -> None:
    """Liabilities and assets, and funded ratios, year by year."""
    years = {row.year: figures for row, figures in estimate.rows if row.area == area}
    with chart(path) as figure:
        amounts, ratios = figure.subplots(1, 2)
        lines = (
            (amounts, "standard_liability", f"Liability, {estimate.method}", BLUE),
            (amounts, "reported_liability", "Liability, as reported", ORANGE),
            (amounts, "assets", "Assets (Census)", GREY),
            (ratios, "standard_funded_ratio", estimate.method, BLUE),
            (ratios, "reported_funded_ratio", "As reported", ORANGE),
        )
        for axes, name, label, colour in lines:
            values = [
                figures.get(name, float("nan")) / (1e9 if axes is amounts else 1)
                for figures in years.values()
            ]
            axes.plot(list(years), values, label=label, color=colour, marker="o", markersize=3)
        if lopsided := [row for row, _ in estimate.rows if row.area == area and row.lopsided]:
            figure.suptitle(
                f"The sample is lopsided in {spans({row.year for row in lopsided})}", color=ORANGE
            )
        for axes, title in (
            (amounts, "liabilities and assets, billions of dollars"),
            (ratios, "funded ratio"),
        ):
            axes.set_title(f"{area}: {title}", loc="left")
            axes.set_ylim(bottom=0)
            axes.xaxis.set_major_locator(MaxNLocator(7, integer=True))
        amounts.yaxis.set_major_formatter("{x:,.0f}")
        ratios.yaxis.set_major_formatter(PercentFormatter(1))


def draw_gaps(path: Path, gaps: Mapping[float, Any], years: int) -> None:
    """For each mean return, how the simulated gaps between smoothed and market value are spread."""
    with chart(path, width=8) as figure:
        axes = figure.subplots()
        for mean, found in gaps.items():
            axes.hist(
                found,
                50,
                weights=[1 / len(found)] * len(found),
                alpha=0.5,
                label=f"Mean return {percent(mean)}",
            )
        axes.axvline(0, color=GREY, linewidth=1)
        axes.set_title(
            f"Smoothed less market value after {years} years, as a share of smoothed value", loc="left"
        )
        axes.set_ylabel("Share of trials")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(PercentFormatter(1, decimals=0))
