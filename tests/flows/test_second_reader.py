"""The second reader in `run`, `ask` and `extract`, as a user meets it."""

import json
import threading
from pkgutil import resolve_name

import pytest

from extractors import batch
from extractors.second_reader.answer_files import sha256_of
from flows import extracting
from flows.second_reader.settings import KEY_VARIABLE
from tests.commands import read_csv
from tests.extractors.pages import COVER, SUMMARY, write
from tests.extractors.second_reader.test_judging import PLAN, UNKNOWN
from tests.killing import kill_at
from tests.second_reader import ModelServer, answering, completion, refusing

KEY = "sk-made-up-0123456789"
PAYROLL = {
    "plan": PLAN,
    "field": "covered_payroll",
    "date": "2023-06-30",
    "value": 61_500_000,
    "page": 3,
    "printed": "61,500",
}


class InProcess:
    """Reads as a worker does, without the second that one takes to start."""

    alive = True

    def read(self, order, _cancelled):
        reader, path, options = order
        return resolve_name(reader)(path, options)

    def stop(self):
        pass


@pytest.fixture(autouse=True)
def no_workers(request, monkeypatch):
    if "writes_a_batch" not in request.node.name:  # that one takes requests and answers through real ones
        monkeypatch.setattr(batch, "Worker", InProcess)


@pytest.fixture
def reports(tmp_path):
    (folder := tmp_path / "reports").mkdir()
    return [write(folder / f"{name}.pdf", COVER, f"{SUMMARY}{name}", UNKNOWN) for name in ("first", "second")]


@pytest.fixture
def server(monkeypatch):
    with ModelServer() as started:
        started.reply = lambda _: answering(PAYROLL)
        for name, value in {"URL": started.url, "MODEL": "a-model", "KEY": KEY, "CONCURRENCY": "1"}.items():
            monkeypatch.setenv(f"PENSIONPANEL_SECOND_READER_{name}", value)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield started


@pytest.fixture
def run(cli, tmp_path):
    return lambda *arguments: cli("run", *arguments, "--jobs", 1, "--out", tmp_path / "out")


def latest_row(tmp_path):
    return read_csv(tmp_path / "out" / "panel.csv")[-1]


def outputs(tmp_path):
    return {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}


def test_a_run_asks_once_names_the_reader_and_keeps_no_key(
    each_database, server, reports, run, cli, tmp_path, monkeypatch
):
    done = run(reports[0])
    assert done.status == 0 and "Read     1 report\n" in done.out
    assert f"Sending to a-model at {server.url}: 2 pages of 1 report in 1 request, about " in done.err
    row = latest_row(tmp_path)
    assert float(row["covered_payroll"]) == 61.5e6
    assert (
        "read by the second reader (a-model) alone"
        in cli("explain", row["plan_id"], 2023, "covered_payroll").out
    )
    assert any("a-model" in one["evidence"] for one in read_csv(tmp_path / "out" / "provenance.csv"))
    assert not any(KEY.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())

    first = outputs(tmp_path)
    monkeypatch.setattr(extracting, "VERSION", "a later one")
    assert "Read     1 report" in run().out
    assert (server.keys, outputs(tmp_path)) == ([f"Bearer {KEY}"], first)


def test_a_refused_key_stops_the_asking_and_leaves_the_built_in_result(server, reports, run, tmp_path):
    server.reply = lambda _: refusing(401, f"Bad key {KEY}")
    done = run(*reports)
    assert done.status == 1 and len(server.bodies) == 1
    assert f"refused the key in {KEY_VARIABLE}" in done.err and "sends the 2 requests left" in done.err
    row = latest_row(tmp_path)
    assert KEY not in done.err and (float(row["accrued_liability"]), row["covered_payroll"]) == (
        500_400_100,
        "",
    )


def test_a_broken_reply_keeps_its_figures_and_is_not_paid_for_without_end(server, reports, run, tmp_path):
    server.reply = lambda _: (200, completion(json.dumps({"figures": [PAYROLL] * 2})[:-20], "length"))
    done = run(reports[0])
    assert done.status == 1 and "first.pdf, second reader, pages 2-3: the reply was cut off" in done.err
    server.reply = lambda _: (200, completion("No."))
    *_, last = [run() for _ in range(3)]
    assert len(server.bodies) == 3 and "is not asked again" in last.err
    assert float(latest_row(tmp_path)["covered_payroll"]) == 61.5e6


def test_a_kill_keeps_what_was_answered(server, reports, run, tmp_path):
    kill_at("flows.second_reader.asking:_keep", "run", *reports, "--jobs", 1, "--out", tmp_path / "out")
    assert run().status == 0 and float(latest_row(tmp_path)["covered_payroll"]) == 61.5e6
    assert len(server.bodies) == 2 and server.bodies[0] != server.bodies[1]


def test_the_cap_leaves_whole_reports_for_later_runs(server, reports, run, monkeypatch):
    monkeypatch.setenv("PENSIONPANEL_SECOND_READER_RUN_TOKENS", "3000")
    done = run(*reports)
    assert (done.status, len(server.bodies)) == (0, 1) and "stopped at run_tokens = 3,000" in done.err
    assert run().status == 0 and len(server.bodies) == 2


def test_requests_go_side_by_side(server, reports, run, monkeypatch):
    monkeypatch.setenv("PENSIONPANEL_SECOND_READER_CONCURRENCY", "2")
    both = threading.Barrier(2, timeout=120)
    server.reply = lambda _: (both.wait(), answering())[1]
    assert run(*reports).status == 0 and len(server.bodies) == 2


def test_only_reports_with_gaps_or_flags_are_asked_about_on_request(
    server, reports, run, cli, tmp_path, monkeypatch
):
    monkeypatch.setenv("PENSIONPANEL_SECOND_READER_ONLY_INCOMPLETE", "true")
    costs = "Total normal cost  $9,100,000\nCovered payroll  61,500,000\nMember contribution rate  7.00%\n"
    split = "Accrued Liability\n  June 30, 2023\nActive members  $200,400,000"
    split += "\nRetirees and beneficiaries  300,000,100\nTotal accrued liability  $500,400,100"
    said = "The investment return assumption is 7.00%.\nThe actuarial cost method is entry age normal."
    whole = write(tmp_path / "whole.pdf", COVER, *[SUMMARY + costs, split, said] * 2)
    assert run(whole, reports[0]).status == 0 and len(server.bodies) == 1
    done = cli("ask", whole, reports[0], "--jobs", 1, "--out", tmp_path / "requests.jsonl")
    assert "whole.pdf: left out, as it has no gap or flag" in done.err and "of 1 report" in done.err


def test_ask_writes_a_batch_whose_output_extract_and_run_take(reports, run, cli, tmp_path):
    requests, results = tmp_path / "requests.jsonl", tmp_path / "results.jsonl"
    done = cli("ask", reports[0], tmp_path / "none.pdf", "--model", "a-model", "--out", requests)
    assert done.status == 1 and "none.pdf: no such file" in done.err and "Nothing was sent" in done.err
    assert not (tmp_path / "workspace").exists()
    (request,) = map(json.loads, requests.read_text().splitlines())
    assert (request["method"], request["url"], request["body"]["model"]) == (
        "POST",
        "/v1/chat/completions",
        "a-model",
    )

    response = {"status_code": 200, "body": answering(PAYROLL)[1]}
    stranger = {"sha256": "ab" * 32, "reader": "Ana", "figures": []}
    lines = (json.dumps({"custom_id": request["custom_id"], "response": response}), "{", json.dumps(stranger))
    results.write_text("\n".join(lines))
    done = cli("extract", "--json", "--answers", results, reports[0])
    assert done.status == 1 and "results.jsonl: line 2: not JSON" in done.err
    assert [one["value"] for one in json.loads(done.out)["plans"][0]["facts"] if one["evidence"]] == [61.5e6]
    done = run(reports[0], "--answers", results)
    assert done.status == 1 and "answers about 1 report were not stored" in done.err
    assert float(latest_row(tmp_path)["covered_payroll"]) == 61.5e6


def test_a_readers_later_answers_replace_the_earlier(reports, run, tmp_path):
    file, payrolls = tmp_path / "answers.jsonl", []
    for figures in ([PAYROLL], []):
        file.write_text(json.dumps({"sha256": sha256_of(reports[0]), "reader": "Ana", "figures": figures}))
        assert run(reports[0], "--answers", file).status == 0
        payrolls.append(bool(latest_row(tmp_path)["covered_payroll"]))
    assert payrolls == [True, False]
