"""`pensionpanel ask`: writes the second reader's requests, and sends nothing."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pensionpanel.console import complain, progress_bar, say

if TYPE_CHECKING:
    from extractors.second_reader.requests import ReportToSend
    from flows.settings import Settings

app = typer.Typer()

_NO_MODEL = "MODEL"


@app.command()
def ask(
    paths: Annotated[list[Path], typer.Argument(help="PDFs, or folders of them.", readable=False)],
    out: Annotated[Path, typer.Option(help="The file of requests, in OpenAI's batch format.")],
    model: Annotated[
        str | None, typer.Option(help="The model that each request names.", show_default="the settings'")
    ] = None,
    context_tokens: Annotated[
        int | None,
        typer.Option(help="The model's context. Longer requests are split.", show_default="128,000"),
    ] = None,
    only_incomplete: Annotated[
        bool, typer.Option("--only-incomplete", help="Ask only about reports with gaps or flags.")
    ] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes.", show_default="one a core")] = None,
    ocr: Annotated[bool | None, typer.Option(help="Read scanned pages.", show_default="on")] = None,
) -> None:
    """Write requests for a language model to read some reports. Nothing is sent.

    Run them as a batch, and give its output to `extract --answers` or `run --answers`.
    """
    from actuarial.errors import UsageError
    from db.files import written_whole
    from extractors.second_reader import requests
    from flows.settings import load_settings

    settings = load_settings(jobs=jobs, ocr=ocr)
    own = settings.second_reader
    if context_tokens is not None and context_tokens < requests.LEAST_CONTEXT:
        raise UsageError(f"--context-tokens must be at least {requests.LEAST_CONTEXT:,}")
    if out.suffix.lower() == ".pdf" or out.is_dir():
        raise UsageError(f"--out {out}: name a file for the requests, such as requests.jsonl")
    model = model or (own.model if own else _NO_MODEL)
    context = context_tokens or (own.context_tokens if own else requests.CONTEXT_TOKENS)
    reports, failed = _read(paths, settings)
    asked = []
    for sha256, (path, report) in reports.items():
        if (only_incomplete or (own and own.only_incomplete)) and _is_complete(report):
            say(f"{path}: left out, as it has no gap or flag")
            continue
        made = requests.requests_for(report, context, own.report_tokens if own else requests.REPORT_TOKENS)
        asked += [(sha256, request) for request in made]
        if not made:
            say(f"{path}: left out, as no page seems to hold a pension figure")
    if reports:
        with written_whole(out) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
            for sha256, request in asked:
                print(json.dumps(request.batch_line(sha256, model, own.parameters if own else {})), file=file)
        say(f"Wrote {out}: {requests.cost_in_words(asked)}. Nothing was sent.")
    if asked and model == _NO_MODEL:
        say(f'warning: the requests name the model "{_NO_MODEL}". Give a real one with --model.')
    raise typer.Exit(int(failed))


def _read(paths: list[Path], settings: "Settings") -> tuple[dict[str, tuple[Path, "ReportToSend"]], bool]:
    """By hash, in the order given; and whether any file could not be read."""
    from extractors.batch import extract_many
    from extractors.report_files import find_reports
    from extractors.second_reader.answer_files import sha256_of
    from extractors.second_reader.requests import READ_PAGES, ReportToSend

    found = find_reports(paths)
    faults, read = list(found.faults), {}
    with progress_bar("Reading reports") as update:
        outcomes = extract_many(
            found.reports, jobs=settings.jobs, options=settings.read_options(), reader=READ_PAGES
        )
        for done, outcome in enumerate(outcomes, 1):
            if isinstance(outcome.extraction, ReportToSend):
                read[outcome.path] = outcome.extraction
            else:
                faults.append((outcome.path, outcome.error or ""))
            update(done, len(found.reports))
    for path, cause in faults:
        complain(f"{path}: {cause}")
    return {sha256_of(path): (path, read[path]) for path in found.reports if path in read}, bool(faults)


def _is_complete(report: "ReportToSend") -> bool:
    return bool(report.plans) and not any(
        plan.gaps or any(figure.status == "flagged" for figure in plan.facts) for plan in report.plans
    )
