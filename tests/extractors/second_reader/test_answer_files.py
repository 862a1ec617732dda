"""The two formats behind `--answers`, and what a malformed line gets."""

import json
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial.errors import InputError
from extractors.advice import Answer
from extractors.second_reader.answer_files import read_answer_file, read_line
from tests.second_reader import completion

SHA256 = "ab" * 32
FIGURE = {
    "plan": "Mockford Fund",
    "field": "accrued_liability",
    "date": "2022-06-30",
    "value": 842617000,
    "page": 24,
    "printed": "842,617",
    "admin": None,
    "timing": None,
}
FIGURES = json.dumps({"figures": [FIGURE]})
CUSTOM_ID = f"{SHA256[:32]}-0123456789ab-1of1"
ANSWER = Answer("Ana", "Mockford Fund", "accrued_liability", date(2022, 6, 30), 842617000.0, 24, "842,617")


def plain(**changes):
    return json.dumps({"sha256": SHA256, "reader": "Ana", "figures": [FIGURE]} | changes)


def batch(body, **changes):
    response = {"status_code": 200, "request_id": "r", "body": body}
    return json.dumps({"id": "b", "custom_id": CUSTOM_ID, "response": response, "error": None} | changes)


def read(tmp_path, *lines, encoding="utf-8"):
    (path := tmp_path / "answers.jsonl").write_text("\n".join(lines), encoding, newline="\r\n")
    return read_answer_file(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_plain_format_as_any_editor_saves_it(tmp_path, encoding):
    file = read(tmp_path, plain(sha256=SHA256.upper()), "", "", encoding=encoding)
    assert (file.faults, [(one.report, one.answers) for one in file.replies]) == ([], [(SHA256, (ANSWER,))])


@pytest.mark.parametrize(
    "line",
    [
        batch(completion(FIGURES, model="Ana")),
        batch(None, response=completion(FIGURES, model="Ana")),  # as older versions of vLLM write it
        batch(completion(f"<think>[{{}}] perhaps</think>Here:\n```json\n{FIGURES}\n```", model="Ana")),
        batch(completion(json.dumps([FIGURE | {"value": "842,617,000", "page": "24"}]), model="Ana")),
    ],
)
def test_a_batchs_output(line):
    reply = read_line(line)
    assert (reply.report, reply.request, reply.fault) == (SHA256[:32], "0123456789ab-1of1", "")
    assert reply.answers == (ANSWER,)


def test_a_reply_that_is_cut_off_keeps_its_whole_figures():
    reply = read_line(batch(completion(json.dumps({"figures": [FIGURE] * 2})[:-30], "length", "Ana")))
    assert reply.answers == (ANSWER,)
    assert "cut off" in reply.complaint and "1 figure kept" in reply.complaint


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (plain()[:-5], "not JSON"),
        ("[1]", "must be a JSON object"),
        ("[" * 100_000, "nesting too deep"),
        (plain(sha256="abc"), '"sha256" must be the 64 hex digits'),
        (plain(reader=" "), '"reader" must be a text'),
        (plain(figures={}), '"figures" must be a list'),
        (plain(figures=[FIGURE | {"field": "acrued_liability"}]), "Did you mean accrued_liability"),
        (plain(figures=[FIGURE | {"field": "standard_liability"}]), "no report prints it"),
        (plain(figures=[FIGURE | {"date": "2022-06-31"}]), 'figure 1: "date" must be a date'),
        (plain(figures=[FIGURE | {"value": float("nan")}]), '"value" must be a number'),
        (plain(figures=[FIGURE | {"value": True}]), '"value" must be a number'),
        (plain(figures=[FIGURE | {"page": 0}]), '"page" must be a whole number from 1'),
        (plain(figures=[FIGURE | {"field": "cost_method"}]), '"value" must be one of entry_age'),
        (plain(figures=[FIGURE | {"timing": "noon"}]), '"timing" must be one of beginning'),
        (json.dumps({"custom_id": CUSTOM_ID, "url": "/v1/chat/completions"}), "Give the batch's output"),
        (batch({}, custom_id="request-1"), "not one that `ask` wrote"),
        (batch({}, response=None, error={"code": "batch_expired", "message": "Too late"}), "Too late"),
        (batch({}, response={"status_code": 429, "body": {}}), "failed: status 429"),
        (batch({"choices": []}), "not a chat completion"),
        (batch(completion("I found no figures.")), "not the JSON that was asked for"),
        (batch(completion(None, "content_filter")), "declined"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_line_is_named_and_costs_only_itself(tmp_path, line, cause):
    file = read(tmp_path, plain(sha256="cd" * 32), line)
    (fault,) = file.faults
    assert fault.startswith("line 2: ") and cause in fault
    assert [answer for reply in file.replies for answer in reply.answers] == [ANSWER]


@pytest.mark.parametrize(
    ("text", "cause"), [("\n", "it is empty"), (json.dumps(json.loads(plain()), indent=1), "on each line")]
)
def test_a_file_of_another_form_is_refused_once(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"answers.jsonl: .*{cause}"):
        read(tmp_path, text)


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=3,
)


@st.composite
def damaged(draw):
    """A sound line with any one value replaced or dropped, or with a stretch of its text replaced."""
    line = draw(st.sampled_from([plain(), batch(completion(FIGURES))]))
    if draw(st.booleans()):
        start = draw(st.integers(0, len(line)))
        return line[:start] + draw(st.text(max_size=3)) + line[start + draw(st.integers(1, 40)) :]
    entry = holder = json.loads(line)
    while True:
        key = draw(st.sampled_from(list(holder) if isinstance(holder, dict) else [0]))
        if not (isinstance(holder[key], dict | list) and draw(st.integers(0, 4))):
            break
        holder = holder[key]
    if draw(st.integers(0, 4)):
        holder[key] = draw(ANY_JSON)
    else:
        del holder[key]
    return json.dumps(entry)


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(damaged())
def test_any_damaged_line_gives_a_sound_answer_or_a_clear_error(line):
    try:
        reply = read_line(line)
    except InputError as error:
        assert 10 < len(str(error)) < 400 and "\n" not in str(error)
        return
    assert reply.answers or reply.complaint or "[]" in line.replace(" ", "")
    for answer in reply.answers:
        assert answer.page >= 1 and abs(answer.value) < 1e15 and answer.plan.isprintable()
