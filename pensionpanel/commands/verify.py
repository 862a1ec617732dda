"""`verify`: stored files against their hashes."""

import typer

from pensionpanel.console import complain, progress_bar

app = typer.Typer()


@app.command()
def verify() -> None:
    """Check every stored report and imported file against its SHA-256.

    Giving a damaged or missing file to `run` or `import` again mends it.
    """
    from sqlmodel import select

    from actuarial.wording import counted
    from db.tables.documents import Document
    from flows.settings import load_settings

    with load_settings().open_workspace() as workspace:
        with workspace.database.read() as session:
            documents = session.exec(select(Document.name, Document.sha256).order_by(Document.name)).all()
        faults = []
        with progress_bar("Verifying") as update:
            for done, (name, sha256) in enumerate(documents):
                update(done, len(documents))
                if fault := workspace.store.fault(sha256):
                    faults.append(f"{name} ({sha256[:12]}): {fault}; add the file again")
    for fault in faults:
        complain(fault)
    print(f"{counted(len(documents), 'file')} checked, {len(faults):,} damaged or missing.")
    if faults:
        raise typer.Exit(1)
