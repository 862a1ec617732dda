"""A fictional plan's valuations, which name the normal cost in words that the vocabulary lacks."""

from tests.extractors.pages import write


def valuation(folder, year):
    def grown(amount):
        return "  ".join(f"${round(amount * 1.04 ** (at - 2022)):,}" for at in (year, year - 1))

    cover = f"City of Mockford Employees' Retirement System\nActuarial Valuation as of June 30, {year}"
    dates = f"  June 30, {year}  June 30, {year - 1}"
    summary = f"""
Summary of Results
{dates}
Actuarial accrued liability  {grown(500_400_100)}
Actuarial value of assets  {grown(400_100_000)}
Unfunded accrued liability  {grown(100_300_100)}
Covered payroll  {grown(80_000_500)}
Member contribution rate  6.00%  6.00%
"""
    split = f"""
Actuarial Accrued Liability
{dates}
Active members  {grown(200_100_000)}
Retirees and beneficiaries  {grown(300_300_100)}
Total actuarial accrued liability  {grown(500_400_100)}
"""
    costs = f"""
Normal Cost and Other Yearly Costs
{dates}
Worth of benefits earned  {grown(11_900_200)}
Payment toward the shortfall  {grown(7_000_100)}
"""
    assumptions = """
Actuarial Assumptions and Methods
The actuarial cost method is the entry age normal cost method.
The assumed investment rate of return is 7.00% a year.
The member contribution rate is 6.00% of pay.
"""
    return write(
        folder / f"valuation-{year}.pdf", f"{cover}\nMockford, Ohio", summary, costs, assumptions, split
    )
