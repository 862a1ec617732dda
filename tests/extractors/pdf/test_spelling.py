"""Scale captions and negative numbers, in the ways that reports spell them."""

import pytest

from extractors.text.figures import parse_figure
from extractors.text.scales import find_scale
from tests.extractors.pages import accepted, read

CAPTIONS = {
    1e3: "($000)|$000|$000s|$000's|($ 000’s)|(000)|(000s)|(000's omitted)|000 omitted|($000 Omitted)|$'000"
    "|('000)|(US$000)|USD 000|(in $000)|in 000s|(In $1,000s)|(in $1,000)|(1000s)|(x 1,000)"
    "|(x$1000)|(× $1,000)"
    "|($K)|in $K|(K$)|($ in thous.)|(in thous.)|$ Thousands|(Thousand Dollars)|(thousands of U.S. dollars)"
    "|(USD thousands)|Dollars - Thousands|(last three digits omitted)|(Thousands $)|[$000]|($,000)"
    "|(Dollar amounts in thousands)|(amountsinthousands)|(inthousandsofdollars)"
    "|(Thousandsofdollars)|(i n t h o u s a n d s)|(in thou sands)|($ 0 0 0)|(Dollar amou nts inthous ands)"
    "|Note: Dollar amounts are in thousands.",
    1e6: "$ millions|($ Millions)|$M|($M)|($MM)|in $MM|($mn)|($ mil.)|($ Mils)|(US$ m)|(M$)|($000,000)"
    "|(000,000's omitted)|$million|(in mil.)|(Millions of $)|(millions of 2020 dollars)|(USD millions)",
    1e9: "($B)|$bn|($ bil.)|$ Billions",
}
ALL = [(caption, scale) for scale, captions in CAPTIONS.items() for caption in captions.split("|")]
TABLE = """
  June 30, 2023  June 30, 2022
Actuarial accrued liability  5,404  4,802
Actuarial value of assets  4,001  3,901
Unfunded accrued liability  1,403  901
"""


@pytest.mark.parametrize(("caption", "scale"), ALL)
def test_a_caption_scales_its_table(tmp_path, caption, scale):
    assert find_scale(caption) == find_scale(f"Summary of Results {caption}") == scale
    figures = accepted(read(tmp_path, f"Summary of Results\n{caption}{TABLE}"))
    assert figures["accrued_liability", 2023] == 5404 * scale


@pytest.mark.parametrize(
    "text",
    [
        "a benefit of one thousand dollars ($1,000)",
        "$5,000",
        "$25, 000 a year",
        "$10,000s",
        "$2.5M",
        "Plan (B)",
        "Column (m)",
        "Liability $ (b)",
        "Thousands of members retired",
        "which saves millions of dollars each year",
        "0.5% x 1,000 hours",
        "in 1,000 members",
        "(000) 555-0100",
        "Tax rate (in mills)",
        "Valuation date (mm/dd)",
    ],
)
def test_what_only_resembles_a_caption_is_none(text):
    assert find_scale(text) is None


@pytest.mark.parametrize("text", ["<27,790>", "$<27,790>", "27,790-", "–$27,790", "$-27,790", "($27,790)"])
def test_a_negative_in_any_spelling(text):
    assert parse_figure(text).number == -27790


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("$842,617K", 842_617_000),
        ("($842.6M)", -842_600_000),
        ("$1.234B", 1_234e6),
        ("$5.2B", None),
        ("401K", None),
    ],
)
def test_an_amount_with_its_own_scale(text, number):
    assert getattr(parse_figure(text), "number", None) == number


def test_a_column_s_caption_leaves_a_count_as_printed(tmp_path):
    table = TABLE.replace("2022\n", "2022\n  ($000)  ($000)\n") + "Number of active members  187  185"
    figures = accepted(read(tmp_path, f"Summary of Results{table}"))
    assert (figures["accrued_liability", 2023], figures["active_members", 2023]) == (5_404_000, 187)
