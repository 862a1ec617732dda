"""A small report with a real PDF behind it, and an analyst who uses the app's forms."""

import html
import io
import re
from functools import cache

import pdfplumber
from reportlab.pdfgen.canvas import Canvas

from tests.readings import figure, store_report
from tests.review.steps import UNSURE, flagged, fresh_queue, june, row

ROWS = {
    "Accrued liability": "1,243,000",
    "Accrued liability, prior year": "1,190,000",
    "Actuarial assets": "905,000",
    "Covered payroll": "240,500",
    "Discount rate": "7.25%",
}
LAYOUTS = {"plain": 1, "landscape": 2, "rotated": 3, "sideways": 4, "cropped": 5}


@cache
def report_bytes():
    """The same table on each page, with the liability in red."""
    content = io.BytesIO()
    canvas = Canvas(content, invariant=True)
    for layout in LAYOUTS:
        canvas.setPageSize((792, 612) if layout in ("landscape", "rotated") else (612, 792))
        canvas.setPageRotation(90 if layout == "rotated" else 0)
        if layout in ("rotated", "sideways"):
            canvas.translate(612, 0)
            canvas.rotate(90)
        if layout == "cropped":
            canvas.setCropBox((40, 200, 560, 700))
        canvas.drawString(72, 540, f"Summary of results, {layout} (dollars in thousands)")
        for line, (label, text) in enumerate(ROWS.items()):
            canvas.setFillColor("black")
            canvas.drawString(72, 500 - 24 * line, label)
            canvas.setFillColor("black" if line else "red")
            canvas.drawRightString(480, 500 - 24 * line, text)
        canvas.showPage()
    canvas.save()
    return content.getvalue()


@cache
def box_of(text, page=1):
    """As pdfplumber measures it."""
    with pdfplumber.open(io.BytesIO(report_bytes())) as pdf:
        chars = pdf.pages[page - 1].chars
        start = "".join(char["text"] for char in chars).index(text)
        return list(pdfplumber.utils.objects_to_bbox(chars[start : start + len(text)]))


def printed(text):
    return {"text": text, "page": 1, "bbox": box_of(text)}


def set_scene(workspace, name="valuation.pdf", **more):
    """The liability is read from the wrong row. Gives the queue's items by field."""
    right = {"value": 1_243e6, "label": "Accrued liability", **printed("1,243,000")}
    figures = [
        flagged("accrued_liability", 1_190e6, scale=1e3, alternatives=[right], **printed("1,190,000")),
        flagged("actuarial_assets", 905e6, scale=1e3, **printed("905,000")),
        figure("accrued_liability", 1_190e6, june(2022), scale=1e3, **printed("1,190,000")),
        figure("discount_rate", 0.0725, **printed("7.25%")),
        *row(without=["accrued_liability", "discount_rate"]),
    ]
    store_report(workspace, name, figures, content=report_bytes(), pages=len(LAYOUTS), **more)
    return {item.field: item for item in fresh_queue(workspace)}


def flagged_grid():
    bands = [(25, 29, 0, 4, 120, 41_000.5), (30, 34, 0, 4, 80, 47_000.0), (30, 34, 5, None, 60, 52_000.0)]
    names = ("age_from", "age_to", "service_from", "service_to", "count", "average_amount")
    cells = [dict(zip(names, band, strict=True)) for band in bands]
    return {"kind": "actives", "date": june(2023), "page": 1, "bbox": [70, 280, 490, 400], "cells": cells} | (
        UNSURE | {"checks": []}
    )


def hidden_fields(response):
    assert response.status_code == 200, response.text
    found = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', response.text)
    return {name: html.unescape(value) for name, value in found}


def submit(client, address, to=None, **typed):
    """Open a page and post its form."""
    return client.post(to or address, data=hidden_fields(client.get(address)) | typed)


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())
