"""Plans' home pages. The PPD's address is of a page about benefits, often a PDF, so it never replaces one."""

from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from sqlmodel import Session, col, select

from actuarial.errors import InputError
from db.tables.documents import Document
from db.tables.plans import Plan
from db.workspace import Workspace
from identity.registry import all_plans, registry_website

# They hold the files of many plans, so their home pages are no plan's.
_LIBRARIES = ("publicplansdata.org", "municode.com", "municipalcodeonline.com", "google.com", "dropbox.com")


def take_address(plan: Plan, address: str | None) -> None:
    plan.imported_website = address or plan.imported_website or ""
    plan.website = (
        plan.website
        or registry_website(plan.id)
        or registry_website(plan.part_of or "")
        or _site_of(plan.imported_website)
    )


def restore_home_pages(workspace: Workspace) -> None:
    """Once, in a workspace whose imports wrote over them. An address that a user gave since then stays."""
    with workspace.database.read() as session:
        files = _imports_that_overwrote(session)
    if not files:
        return
    # Without the stored file, or the right to write, it waits for the next time.
    with suppress(InputError, OSError):
        imported = [pair for file in files for pair in _addresses(workspace, file)]
        latest, known = dict(imported), {address for _, address in imported}
        with workspace.database.write(changes_inputs=False) as session:
            for plan in all_plans(session):
                if plan.website in known:
                    address, plan.website = plan.website, None
                    take_address(plan, address)
                elif plan.ppd_id:
                    take_address(plan, latest.get(plan.ppd_id))


def _imports_that_overwrote(session: Session) -> list[Document]:
    if session.exec(select(Plan.id).where(col(Plan.imported_website).is_not(None)).limit(1)).first():
        return []
    query = select(Document).where(Document.kind == "ppd", Document.media == "table")
    return list(session.exec(query.order_by(col(Document.import_number))))


def _addresses(workspace: Workspace, file: Document) -> list[tuple[int | None, str]]:
    from importers.ppd import read_ppd  # every command comes through this module, and few need the readers

    plans = read_ppd(Path(file.name), workspace.store.path(file.sha256).read_bytes()).plans
    return [(plan.ppd_id, plan.website) for plan in plans if plan.website]


def _site_of(addresses: str) -> str | None:
    for address in addresses.split():
        with suppress(ValueError):
            parts = urlsplit(address if "://" in address else f"https://{address}")
            host = f".{parts.hostname or ''}"
            is_library = host.endswith(tuple(f".{library}" for library in _LIBRARIES))
            if parts.scheme in ("http", "https") and "." in host.strip(".") and not is_library:
                return f"{parts.scheme}://{parts.netloc.lower()}/"
    return None
