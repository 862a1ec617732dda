"""Line charts side by side, as PNG, SVG or PDF. ReportLab draws them, at an eighth of matplotlib's size."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from reportlab.graphics import renderPDF, renderSVG
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Drawing, Rect, String
from reportlab.graphics.widgets.markers import makeMarker
from reportlab.lib.colors import HexColor, white

from actuarial.errors import UsageError
from db.files import written_whole

BLUE, ORANGE, GREY, GREEN, PURPLE = "#1f5f99", "#c8641b", "#6b7280", "#2e7d4f", "#7b4b9e"
_WIDTH, _HEIGHT = 400, 324  # of a plot with its labels, in points
_FONT, _DOTS_PER_POINT = "Helvetica", 1.8


class Line(NamedTuple):
    label: str
    colour: str
    points: Sequence[tuple[float, float | None]]  # it breaks at None


class Plot(NamedTuple):
    title: str
    lines: Sequence[Line]
    x_label: Callable[[float], str]
    y_label: Callable[[float], str]
    yearly: bool = False  # whole steps, and a dot at each point


def write_chart(path: Path, plots: Sequence[Plot], warning: str = "") -> None:
    kind = path.suffix.lower()
    if kind not in (".png", ".svg", ".pdf"):
        raise UsageError(f"{path}: a chart's extension chooses its format. Use .png, .svg or .pdf.")
    width = _WIDTH if len(plots) > 1 else 1.5 * _WIDTH
    drawing = Drawing(width * len(plots), _HEIGHT + 20 * bool(warning))
    drawing.add(Rect(0, 0, drawing.width, drawing.height, fillColor=white, strokeColor=None))
    if warning:
        drawing.add(String(16, _HEIGHT, warning, fontName=_FONT, fontSize=12, fillColor=HexColor(ORANGE)))
    for at, plot in enumerate(plots):
        _add_plot(drawing, plot, at * width, width)
    with written_whole(path) as draft:
        if kind == ".svg":
            draft.write_text(renderSVG.drawToString(drawing), encoding="utf-8")
        elif kind == ".pdf":
            draft.write_bytes(renderPDF.drawToString(drawing))
        else:
            import pypdfium2

            with pypdfium2.PdfDocument(renderPDF.drawToString(drawing)) as document:
                document[0].render(scale=_DOTS_PER_POINT).to_pil().save(draft, "PNG")


def _add_plot(drawing: Drawing, plot: Plot, left: float, width: float) -> None:
    drawing.add(String(left + 16, _HEIGHT - 22, plot.title, fontName=_FONT, fontSize=12))
    lines = [line for line in plot.lines if any(y is not None for _, y in line.points)]
    if not lines:
        drawing.add(String(left + 16, _HEIGHT / 2, "No figures", fontName=_FONT, fillColor=HexColor(GREY)))
        return
    drawing.add(_axes(plot, lines, left, width))
    x, y = left + 16, _HEIGHT - 42
    for line in lines:
        label = String(0, 0, line.label, fontName=_FONT, fontSize=9)
        if x + label.getEast() + 12 > left + width:
            x, y = left + 16, y - 12
        room = label.getEast() + 26
        label.x, label.y = x + 12, y
        drawing.add(Rect(x, y, 8, 7, fillColor=HexColor(line.colour), strokeColor=None))
        drawing.add(label)
        x += room


def _axes(plot: Plot, lines: Sequence[Line], left: float, width: float) -> LinePlot:
    axes = LinePlot()
    axes.x, axes.y, axes.width, axes.height = left + 50, 30, width - 74, _HEIGHT - 94
    stretches = [(line.colour, points) for line in lines for points in _unbroken(line.points)]
    axes.data = [points for _, points in stretches]
    for at, (colour, _) in enumerate(stretches):
        axes.lines[at].strokeColor, axes.lines[at].strokeWidth = HexColor(colour), 1.4
        if plot.yearly:
            axes.lines[at].symbol = makeMarker("FilledCircle", size=3, strokeColor=None)
    for axis, label in ((axes.xValueAxis, plot.x_label), (axes.yValueAxis, plot.y_label)):
        axis.labelTextFormat, axis.labels.fontName, axis.labels.fontSize = label, _FONT, 9
        axis.strokeColor, axis.strokeWidth = HexColor(GREY), 0.6
    upright = axes.yValueAxis
    upright.forceZero, upright.rangeRound, upright.visibleGrid = True, "both", True
    upright.gridStrokeColor = HexColor("#dddddd")
    if plot.yearly:
        years = [int(year) for line in lines for year, _ in line.points]
        first, last = min(years), max(years)
        axes.xValueAxis.valueMin, axes.xValueAxis.valueMax = first - 0.5, last + 0.5
        axes.xValueAxis.valueSteps = list(range(first, last + 1, (last - first) // 7 + 1))
    return axes


def _unbroken(points: Sequence[tuple[float, float | None]]) -> list[list[tuple[float, float]]]:
    stretches: list[list[tuple[float, float]]] = [[]]
    for x, y in points:
        if y is None:
            stretches.append([])
        else:
            stretches[-1].append((x, y))
    return [stretch for stretch in stretches if stretch]
