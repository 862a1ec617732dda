"""Small files of fictional plans, under the publishers' column names."""

PPD_COLUMNS = (
    "ppd_id,PlanName,fy,StateAbbrev,fye,ActCostMeth_GASB,InvestmentReturnAssumption_GASB,ActLiabilities_GASB,"
    "ActAssets_GASB,payroll,NormCostRate_tot,NormCostRate_EE,actives_tot,PVFB_retiree,expense_AdminExpenses"
)


def ppd(
    plans=((9001, "Mockford Teachers", "OH", 1), (9002, "Fableburg Police", "ND", 2)), years=range(2008, 2014)
):
    """Each plan's liability is its size times a billion, and grows by 60 million a year for each."""
    rows = (
        f"{number},{name},{year},{state},{year}-06-30,Entry Age"
        f" Normal,0.08,{size * (1e6 + 6e4 * (year - 2008)):.0f},"
        f"{size * (8e5 + 5e4 * (year - 2008)):.0f},{size * 2e5:.0f},0.12,0.05,"
        f"{size * 4000},{size * 5e5:.0f},-900.5"
        for number, name, state, size in plans
        for year in years
    )
    return "\n".join((PPD_COLUMNS, *rows)) + "\n"


def census(members=(("OH", 8000), ("ND", 8000), ("SD", 4000)), years=range(2007, 2016)):
    rows = (
        f"{year},{state},{level},{count * share:.0f},{count * 200},{count * 2},{count * 4},{count * 9}"
        for year in years
        for state, count in members
        for level, share in (("State", 0.7), ("State-local", 1))
    )
    return "\n".join(("year,state,level,actives,assets,eec,erc,benefits", *rows)) + "\n"


def load(cli, folder, kind, text, name=None):
    path = folder / (name or f"{kind}.csv")
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return cli("import", kind, path)
