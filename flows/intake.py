"""From the paths that a user names to bytes in the document store."""

from pathlib import Path

from actuarial.errors import InputError
from db.documents import Arrival, is_recorded, record_arrival
from db.errors import StorageError
from extractors.report_files import find_reports
from flows.job import Job


def take_in(job: Job) -> list[tuple[Path, Arrival]]:
    """Store each report as `pending`, so that any later run reads it if this one is killed."""
    found = find_reports(job.paths, skip=job.workspace.home)
    job.report.passed_over += map(str, found.passed_over)
    for path, cause in found.faults:
        job.fail(path, cause)
    arrivals = []
    with job.progress("Storing") as update:
        for done, path in enumerate(found.reports):
            update(done, len(found.reports))
            try:
                arrivals.append((path, _store(job, path)))
            except StorageError:
                raise
            except InputError as error:
                job.fail(path, error)
            except OSError as error:
                job.fail(path, f"cannot be read: {error.strerror}")
    return arrivals


def _store(job: Job, path: Path) -> Arrival:
    size = path.stat().st_size
    limit = job.settings.limits.file_megabytes
    if size > limit * 1e6:
        raise InputError(
            f"its {size / 1e6:,.0f} MB are over the limit of {limit:g} MB (limits.file_megabytes)"
        )
    arrival = Arrival(job.workspace.store.put(path), path.name, size, str(path.absolute()))
    with job.workspace.database.read() as session:
        if is_recorded(session, arrival):
            return arrival
    with job.workspace.database.write(changes_inputs=False) as session:
        record_arrival(session, arrival)
    return arrival
