"""Gaps inside figures, and none between a figure and its leader or label."""

import pytest

from tests.extractors.pdf.faults import NEW, PAYROLL, RIGHT, ROWS, X, Y, boxed, report, seen, summary, values


def split(at):
    return lambda canvas, x, y, text: canvas.drawRightString(x, y, f"{text[:at]} {text[at:]}")


def respelled(change):
    return lambda canvas, x, y, text: canvas.drawRightString(x, y, change(text))


def tracked(points):
    return lambda canvas, x, y, text: canvas.drawRightString(x, y, text, charSpace=points)


GAPS = {
    **{f"a space at {at}": split(at) for at in (1, 2, 3, 4, -1, -2, -4)},
    **{f"{points} points between letters": tracked(points) for points in (1, 2, 2.2, 3.5, 5)},
    "a space after each comma": respelled(lambda text: text.replace(",", ", ")),
    "spaces for commas": respelled(lambda text: text.replace(",", " ")),
    "a space after each digit": respelled(" ".join),
    "a dollar sign and a space": respelled(lambda text: f"${text[0]} {text[1:]}" if len(text) > 5 else text),
    "drawn apart": lambda canvas, x, y, text: (
        canvas.drawRightString(x, y, text[1:]),
        canvas.drawRightString(x - canvas.stringWidth(text[1:]) - 3, y, text[0]),
    ),
}


@pytest.mark.parametrize("way", GAPS)
def test_a_figure_with_gaps_is_read_whole(tmp_path, way):
    path = report(tmp_path, summary(GAPS[way]))
    assert values(path) == RIGHT
    assert boxed(path, PAYROLL).strip("$").replace(",", "") == NEW.replace(",", "")


def test_a_gap_in_a_typewriter_s_figure(tmp_path):
    assert values(report(tmp_path, summary(split(2), font="Courier"))) == RIGHT


@pytest.mark.parametrize("points", [1.5, 2.5, 4])
def test_a_page_that_is_spaced_out_throughout(tmp_path, points):
    def page(canvas):
        canvas.addLiteral(f"{points} Tc")
        canvas.setFont("Helvetica", 10)
        canvas.translate(-30, 0)
        summary()(canvas)

    assert values(report(tmp_path, page)) == RIGHT


@pytest.mark.parametrize(
    "line",
    [
        "Tier 1 42,617,390",
        "under Sections 401, 415 and 457",
        "1. 25% of final pay",
        "June 30, 2023",
        "2022 2023",
        "between 5 and 10 1,000 members left",
        "- 5.0% of pay",
        "- 12 -",
    ],
)
def test_neighbours_are_not_joined(tmp_path, line):
    assert seen(report(tmp_path, line))[1] == line


@pytest.mark.parametrize(
    ("printed", "read"),
    [("7 .25%", "7.25%"), ("1 2.09%", "12.09%"), ("( 27,790 )", "(27,790)"), ("- 27,790", "-27,790")],
)
def test_a_rate_or_a_sign_with_a_gap(tmp_path, printed, read):
    assert seen(report(tmp_path, f"Change  {printed}"))[1] == f"Change {read}"


@pytest.mark.parametrize("overlap", [-1, 0, 4, 30])
@pytest.mark.parametrize("leader", [".", " .", ". ", "_", "-", " -", "·", "…", "•"])
def test_a_leader_up_to_or_under_a_figure(tmp_path, leader, overlap):
    def label(canvas, y, name, figure):
        canvas.drawString(60, y, name)
        end = 400 - canvas.stringWidth(figure) + overlap
        count = int((end - 62 - canvas.stringWidth(name)) / canvas.stringWidth(leader))
        canvas.drawRightString(end, y, leader * count)

    assert values(report(tmp_path, summary(label=label))) == RIGHT


@pytest.mark.parametrize(
    ("printed", "read"),
    [
        ("Members . . . . .874", "Members 874"),
        ("Payroll..121,480", "Payroll.. 121,480"),
        ("Payroll:$121,480", "Payroll: $121,480"),
        ("Rate7.25%", "Rate 7.25%"),
        ("District ISD-314", "District ISD-314"),
    ],
)
def test_a_label_and_its_figure_in_one_string(tmp_path, printed, read):
    assert seen(report(tmp_path, printed))[1] == read


@pytest.mark.parametrize("overlap", [0, 2, 12, 40])
def test_a_label_that_runs_into_its_figure(tmp_path, overlap):
    def label(canvas, y, name, figure):
        canvas.drawRightString(400 - canvas.stringWidth(figure) + min(overlap, 4 * len(figure)), y, name)

    assert values(report(tmp_path, summary(label=label))) == RIGHT


def test_a_label_that_ends_in_a_digit_lends_none_to_its_figure(tmp_path):
    def label(canvas, y, name, figure):
        canvas.drawRightString(401 - canvas.stringWidth(figure), y, f"{name} at June 30")

    assert values(report(tmp_path, summary(label=label))) == RIGHT


@pytest.mark.parametrize(("at", "lift"), [(8, 0), (10, 0), (9, 10)])
def test_a_figure_that_its_cell_breaks_over_two_lines(tmp_path, at, lift):
    def wrapped(canvas):
        canvas.drawRightString(X, Y + lift, NEW[:at])
        canvas.drawRightString(X, Y + lift - 10, NEW[at:])

    assert values(report(tmp_path, summary(payroll=wrapped))) == RIGHT


def test_a_list_of_amounts_in_prose_is_no_broken_figure(tmp_path):
    def page(canvas):
        canvas.drawString(60, 700, "$1,500, or")
        canvas.drawString(70, 686, "250 hours")

    assert seen(report(tmp_path, page))[1] == "$1,500, or\n250 hours"


def test_a_narrow_capital_stays_with_its_word(tmp_path):
    def page(canvas):
        canvas.addLiteral("BT /F1 10 Tf 60 700 Td [(as of J) -210 (une 30 for Plan F members)] TJ ET")

    assert set(seen(report(tmp_path, page))) == {"as of June 30 for Plan F members"}


def test_an_f_that_overhangs_a_narrow_space_ends_its_word(tmp_path):
    def page(canvas):
        canvas.addLiteral("BT /F1 10 Tf 60 700 Td [(as of ) 220 (June 30)] TJ ET")

    assert seen(report(tmp_path, page))[1] == "as of June 30"


def test_amounts_that_carry_their_own_scale(tmp_path):
    page = summary(respelled(lambda text: f"${text[:-4]}K"), rows=ROWS[1:])
    assert values(report(tmp_path, page))[PAYROLL] == 123_456_000


def test_letters_that_overlap_still_make_separate_words(tmp_path):
    def page(canvas):
        canvas.drawString(60, 700, "City of Mockford", charSpace=-1.6)

    assert seen(report(tmp_path, page))[1] == "City of Mockford"
