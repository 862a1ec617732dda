"""The pipeline from Python. `home` is the workspace; other keywords are settings, such as `method`."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlmodel import Session

from actuarial.methods import DEFAULT_METHOD, Factors
from actuarial.methods.factors import factors as factors_of
from actuarial.methods.standard import Standard, choose
from db.results import latest_build
from exporters import writing
from exporters.estimates import estimates_table
from extractors.extraction import Extraction
from flows import estimating
from flows.job import Job, RunReport
from flows.launch import launch
from flows.pipeline import current_results
from flows.settings import Settings, load_settings
from importers.storing import READERS, ImportReport, import_file
from pensionpanel.coverage import workspace_status
from pensionpanel.explanation import explanation

if TYPE_CHECKING:
    import pandas as pd

    from flows.crawl_record import CrawlReport

Location = Path | str


def run(
    paths: Location | Iterable[Location] = (),
    out: Location | None = None,
    *,
    home: Location | None = None,
    answers: Location | None = None,
    **settings: Any,
) -> RunReport:
    """The main job. Files that cannot be read are in the report's `failures`; the others are still done."""
    named = [Path(path) for path in ([paths] if isinstance(paths, Path | str) else paths)]
    loaded = load_settings(home, **settings)
    with loaded.open_workspace() as workspace:
        folder, file = (Path(place) if place else None for place in (out, answers))
        return launch(Job(workspace, loaded, named, folder, answers=file))


def panel(*, ppd_names: bool = False, home: Location | None = None, **settings: Any) -> "pd.DataFrame":
    """One row for each plan and fiscal year, with the latest decisions and imports."""
    with _results(load_settings(home, **settings)) as (session, cache):
        return writing.wide(session, ppd_names=ppd_names, cache=cache).frame()


def provenance(*, home: Location | None = None, **settings: Any) -> "pd.DataFrame":
    """One row for each value of the panel, with its source, rules and decision."""
    with _results(load_settings(home, **settings)) as (session, _):
        return writing.long(session).frame()


def export(
    out: Location,
    *,
    long: bool = False,
    ppd_names: bool = False,
    home: Location | None = None,
    **settings: Any,
) -> None:
    """Write the panel in the format of the extension: .csv, .parquet, .dta, .xlsx or .zip."""
    with _results(load_settings(home, **settings)) as (session, cache):
        writing.export_file(session, Path(out), as_long=long, ppd_names=ppd_names, cache=cache)


def explain(plan: str, year: int, field: str | None = None, *, home: Location | None = None) -> str:
    """A value's trail as text, on the method and rate of the latest panel."""
    settings = load_settings(home)
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        if build := latest_build(session):
            settings = Settings.model_validate(dict(settings) | build.settings)
    with _results(settings) as (session, _):
        return explanation(session, plan, year, field)


def estimate(*, home: Location | None = None, **settings: Any) -> "pd.DataFrame":
    """One row for each state, and the nation, in each calendar year."""
    loaded = load_settings(home, **settings)
    with loaded.open_workspace() as workspace, workspace.database.read() as session:
        found = estimating.estimate(session, loaded)
    return estimates_table(found.method, found.rows).frame()


def factors(
    cost_method: str,
    from_rate: float,
    to_rate: float,
    *,
    method: str = DEFAULT_METHOD,
    basis: str | None = None,
) -> Factors:
    """What restates normal cost, the active liability and the retired liability."""
    return factors_of(Standard(method, basis=basis), cost_method, from_rate, to_rate)


def load(kind: str, path: Location, *, home: Location | None = None) -> ImportReport:
    """Import a file of the kind ppd, census, yields, bea or values."""
    with load_settings(home).open_workspace() as workspace:
        return import_file(workspace, choose(kind, READERS, "kind of import"), Path(path))


def crawl(
    *, plan: str | None = None, url: str | None = None, home: Location | None = None, **settings: Any
) -> "CrawlReport":
    """Fetch and store reports. The next `run` reads them."""
    from flows.crawl import crawl as crawl_sites

    loaded = load_settings(home, **settings)
    with loaded.open_workspace() as workspace:
        return crawl_sites(workspace, loaded, plan=plan, url=url)


def status(*, home: Location | None = None) -> dict[str, Any]:
    """What `status --json` prints."""
    loaded = load_settings(home)
    with loaded.open_workspace() as workspace, workspace.database.read() as session:
        return workspace_status(session, loaded.crawl)


def extract(path: Location, *, ocr: bool = True, answers: Location | None = None) -> Extraction:
    """Read one report, with no workspace."""
    from actuarial.errors import InputError
    from extractors.advice import Advice
    from extractors.batch import extract_many
    from extractors.pdf.options import ReadOptions
    from extractors.second_reader.answer_files import AnswerFile, read_answer_file

    file = read_answer_file(Path(answers)) if answers else AnswerFile()
    for fault in file.faults:
        warnings.warn(f"{answers}: {fault}", stacklevel=2)
    advice = Advice(answers=file.about(Path(path)) if answers else ())
    (outcome,) = extract_many([Path(path)], jobs=1, options=ReadOptions(ocr=ocr, advice=advice))
    if outcome.extraction is None:
        raise InputError(f"{path}: {outcome.error}")
    return outcome.extraction


@contextmanager
def _results(settings: Settings) -> Iterator[tuple[Session, Path]]:
    with settings.open_workspace() as workspace, current_results(job := Job(workspace, settings)) as session:
        for subject, cause in job.report.failures:
            warnings.warn(f"{subject}: {cause}", stacklevel=4)
        yield session, workspace.row_cache
