"""Mitchell and Smith's model on real plans: python -m benchmarks.funding_model DATA_FOLDER

The folder has no series of unions, unemployment or benefit rates, so those variables are left out, and
personal income per head stands in for private pay. Plans that are winding down are left out.
"""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from actuarial.analyses.funding_model import PUBLISHED, Equation, fit_funding_model
from db.series import by_area_and_year
from flows.settings import load_settings
from importers.storing import import_file
from pensionpanel.analyses.funding_data import Covariates, from_panel, joined
from pensionpanel.analyses.inputs import panel_plans

WITHOUT = ("UNION", "UNEMPD", "BEN")
SAMPLES = {"2005": range(2005, 2006), "2015": range(2015, 2016), "2001-2020": range(2001, 2021)}


def fitted(home: Path, data: Path) -> dict[str, list[Equation]]:
    settings = load_settings(home)
    with settings.open_workspace() as workspace:
        import_file(workspace, "ppd", data / "ppd_2021.csv")
        import_file(workspace, "bea", data / "bea_state_personal_income.csv")
        with workspace.database.read() as session:
            economy = by_area_and_year(session, "bea")
    given: Covariates = defaultdict(dict)
    for (state, year), income in economy["personal_income"].items():
        given[state][year] = {"private_pay": income / economy["population"][state, year]}
    plans = [plan for plan in from_panel(panel_plans(settings)) if not plan.winding_down]
    return {
        name: fit_funding_model(joined([p for p in plans if p.year in years], given, WITHOUT)[0], WITHOUT)
        for name, years in SAMPLES.items()
    }


def _line(label: str, cells: list[str]) -> None:
    print(f"{label:<20}" + "".join(f"{cell:>24}" for cell in cells))


def main(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        samples = fitted(Path(folder), data)
    _line("", ["paper", *samples])
    for equations in zip(*samples.values(), strict=True):
        name = equations[0].dependent
        for term, printed in PUBLISHED[name].items():
            if term not in WITHOUT:
                pairs = [printed, *((e.coefficients[term], e.standard_errors[term]) for e in equations)]
                _line(f"{name} on {term}", [f"{value:,.2f} ({error:,.2f})" for value, error in pairs])
        _line("  Sargan's p", ["", *("" if e.sargan_p is None else f"{e.sargan_p:.3f}" for e in equations)])
    _line("Observations", ["42", *(f"{found[0].observations:,}" for found in samples.values())])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
