"""Form 5500 Schedule SB, under the Department of Labor's column names."""

from pathlib import Path

from actuarial.analyses.private_plans import REPORTING_CHANGED, Filing
from actuarial.errors import InputError
from actuarial.wording import counted
from tabular.sheet import Row, read_sheet

_START, _RATE, _TARGET = "SB_PLAN_YEAR_BEGIN_DATE", "SB_EFF_INT_RATE_PRCNT", "SB_TOT_FNDNG_TGT_AMT"
_RETIRED, _COST = "SB_RTD_FNDNG_TGT_AMT", "SB_TGT_NRML_COST_01_AMT"
_EXPENSES = "TOT_ADMIN_EXPENSES_AMT"  # of Schedule H, for users to join on
_OTHERS = ("SB_CURR_VALUE_AST_01_AMT", "SB_TOT_EMPLEE_CONTRIB_AMT", _EXPENSES)


def read_filings(path: Path) -> tuple[list[Filing], list[str]]:
    """In the order filed, so that an amendment follows its original; and notes on what was left out."""
    sheet = read_sheet(path, "SB_EIN", "SB_PN", _START, _RATE, _TARGET, _RETIRED, _COST)
    filings, faults = [], []
    for row in sorted(sheet.records(), key=lambda row: row.text("ACK_ID")):
        try:
            with row.naming():
                filings.append(_filing(row))
        except InputError as error:
            faults.append(str(error))
    if not filings:
        raise InputError(faults[0] if faults else f"{path}: it has headings but no filings")
    notes = [f"Left out {counted(len(faults), 'filing')}. The first: {faults[0]}"] if faults else []
    if not sheet.column(_EXPENSES) and any(filing.year >= REPORTING_CHANGED for filing in filings):
        notes.append(f"{path} has no column {_EXPENSES}, so normal cost from 2009 on still holds expenses.")
    return filings, notes


def _filing(row: Row) -> Filing:
    start, rate, target = row.day(_START), row.rate(_RATE, largest_bare=1e3), row.amount(_TARGET)
    plan = row.text("SB_EIN").replace("-", "").zfill(9), row.text("SB_PN").zfill(3)
    if start is None or rate is None or target is None or not row.text("SB_EIN"):
        raise InputError(f"one of SB_EIN, {_START}, {_RATE} and {_TARGET} is blank")
    amounts = (row.amount(column) or 0.0 for column in (_RETIRED, _COST, *_OTHERS))
    return Filing(
        "-".join(plan), start.year, rate if "%" in row.figure(_RATE) else rate / 100, target, *amounts
    )
