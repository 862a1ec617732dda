"""Sets a page from plain text, with the indents, centred headings and spans that real reports have.

"|" parts the columns, and a cell of ">" widens the heading before it. "^" centres a line. "---" starts
another table, which has its own columns.
"""

import re

_FIGURE = re.compile(r"[-$(]*[\d.,]*[%)*]*|N/A")
_LEFT, _RIGHT, _LEADING = 45, 570, 13


def typeset(text):
    """For `pages.write`."""

    def draw(canvas):
        canvas.setFont("Helvetica", 8)
        y = 750
        for block in text.strip("\n").split("\n---\n"):
            lines = [line.split("|") for line in block.split("\n")]
            count = max(len(cells) for cells in lines) - 1
            width = min(95, 460 / max(count, 1))
            for label, *cells in lines:
                _draw_label(canvas, label, y)
                _draw_cells(canvas, [cell.strip() for cell in cells], _RIGHT - count * width, width, y)
                y -= _LEADING
            y -= _LEADING

    return draw


def _draw_label(canvas, label, y):
    if label.startswith("^"):
        canvas.drawCentredString(306, y, label[1:].strip())
    else:
        canvas.drawString(_LEFT + 6 * (len(label) - len(label.lstrip())), y, label.strip())


def _draw_cells(canvas, cells, left, width, y):
    for at, cell in enumerate(cells):
        if cell == ">":
            continue
        span = next((more for more, later in enumerate(cells[at + 1 :], 1) if later != ">"), len(cells) - at)
        if span == 1 and _FIGURE.fullmatch(cell) and not re.fullmatch(r"\d{4}|\(\d\)", cell):
            canvas.drawRightString(left + (at + 0.5) * width + 24, y, cell)
        else:
            canvas.drawCentredString(left + (at + span / 2) * width, y, cell)
