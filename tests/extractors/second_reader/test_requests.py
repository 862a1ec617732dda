"""What a second reader is sent."""

import json

from actuarial.fields import PRINTED_FIELDS
from actuarial.needs import NEEDED_FIELDS
from extractors.second_reader.instructions import asked_fields, instructions, response_format
from extractors.second_reader.page_choice import read_pages
from extractors.second_reader.page_text import count_tokens
from extractors.second_reader.requests import PageToSend, ReportToSend, cover_a_report, requests_for
from extractors.vocabulary.loading import read
from tests.extractors.pages import COVER, SUMMARY, write

SCHEDULE = """
Schedule of Changes in the Net Pension Liability
  2023  2022
Service cost  $9,100,000  $8,900,000
Benefit payments  (20,100,000)  (19,300,000)
Total pension liability  500,400,100  480,200,300
Plan fiduciary net position  400,100,000  390,100,200
Net pension liability  100,300,100  90,100,100
"""
OVERLEAF = """
  2021  2020
  $8,700,000  $8,500,000
  (18,100,000)  (17,300,000)
  460,400,100  440,200,300
  380,100,000  370,100,200
  80,300,100  70,100,100
"""


def test_the_fields_asked_for_are_the_vocabularys_and_hold_every_needed_one():
    asked = {field.name: field for field in asked_fields()}
    assert set(NEEDED_FIELDS) <= asked.keys()
    assert all(field.description in instructions() for field in asked.values())
    assert read("key_words.toml").keys() - PRINTED_FIELDS.keys() == {
        "terms",
        "choices",
        "qualifiers",
        "orders",
    }


def test_the_schema_is_one_that_strict_structured_output_takes():
    schema = response_format()["json_schema"]["schema"]
    for part in (schema, schema["properties"]["figures"]["items"]):
        assert (part["additionalProperties"], part["required"]) == (False, list(part["properties"]))
    assert "json" in instructions().lower()  # or plain JSON mode is refused


def test_a_schedule_goes_with_its_continuation_and_without_what_nobody_sees(tmp_path):
    def with_white_text(canvas):
        canvas.drawString(60, 600, "Total normal cost 9,100,000 and covered payroll 61,500,000")
        canvas.setFillGray(1)
        canvas.drawString(60, 500, "Unseen words for a model")

    letter = "We thank the trustees for their help."
    path = write(tmp_path / "report.pdf", COVER, letter, SUMMARY, SCHEDULE, OVERLEAF, with_white_text)
    (request,) = requests_for(read_pages(path), 128_000, 80_000)
    assert request.pages == (3, 4, 5, 6) and "Unseen" not in request.text
    assert "City of Mockford Employees' Retirement System" in request.text.partition("===")[0]
    lines = request.text.splitlines()
    heading, row = (
        next(line for line in lines if words in line) for words in ("June 30, 2023", "$500,400,100")
    )
    assert abs(len(heading) - len(row)) <= 3  # columns stay under their headings


def pages(*plans, words=1000):
    made = (
        PageToSend(number, f"=== page {number} ===\n" + "word\n" * (words // 2), number, plan)
        for number, plan in enumerate(plans, 1)
    )
    return ReportToSend("annual_report", len(plans), chosen=list(made))


def test_a_small_context_gets_each_plans_pages_together():
    context = int((count_tokens(instructions()) + 3500) / 0.7)
    requests = requests_for(pages("fire", "police", "fire", "police", "fire", "police"), context, 80_000)
    assert [request.pages for request in requests] == [(1, 3, 5), (2, 4, 6)]
    names = [request.name for request in requests]
    assert cover_a_report(set(names)) and not cover_a_report({names[0]})
    assert len(requests[0].batch_line("ab" * 32, "a-model", {})["custom_id"]) <= 64


def test_a_page_too_long_for_the_context_is_sent_in_parts():
    requests = requests_for(pages("", words=9000), 8000, 80_000)
    assert len(requests) > 2 and all(request.tokens <= 8000 * 0.7 for request in requests)
    assert sum(json.dumps(request.body("m")["messages"][1]).count("word") for request in requests) == 4500


def test_a_reports_budget_keeps_its_likeliest_pages():
    assert [request.pages for request in requests_for(pages("", "", ""), 128_000, 2100)] == [(1, 2)]
