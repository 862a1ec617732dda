"""The Public Plans Database's columns, and the fields that they hold."""

# It gives money in thousands, and payments as negative.
OF_VALUATION = {
    "cost_method": "ActCostMeth_GASB",
    "discount_rate": "InvestmentReturnAssumption_GASB",
    "inflation_rate": "InflationAssumption_GASB",
    "wage_growth_rate": "WageInflation",
    "accrued_liability": "ActLiabilities_GASB",
    "actuarial_assets": "ActAssets_GASB",
    "unfunded_liability": "UAAL_GASB",
    "funded_ratio": "ActFundedRatio_GASB",
    "retired_liability": "PVFB_retiree",
    "covered_payroll": "payroll",
    "valuation_payroll": "ProjectedPayroll",
    "total_normal_cost": "NormCostAmount_tot",
    "employer_normal_cost": "NormCostAmount_ER",
    "expected_member_contributions": "NormCostAmount_EE",
    "total_normal_cost_rate": "NormCostRate_tot",
    "employer_normal_cost_rate": "NormCostRate_ER",
    "member_contribution_rate": "NormCostRate_EE",
    "active_members": "actives_tot",
    "retired_members": "beneficiaries_tot",
    "inactive_members": "InactiveVestedMembers",
}
OF_STATEMENTS = {
    "market_assets": "MktAssets_net",
    "total_pension_liability": "TotalPensionLiability",
    "net_pension_liability": "NetPensionLiability",
    "gasb_discount_rate": "BlendedDiscountRate",
    "member_contributions": "contrib_EE_regular",
    "employer_contributions": "contrib_ER_regular",
    "nonemployer_contributions": "contrib_ER_state",
    "benefit_payments": "expense_TotBenefits",
    "refunds": "expense_refunds",
    "admin_expenses": "expense_AdminExpenses",
    "required_contribution": "RequiredContribution",
}
COLUMNS = OF_VALUATION | OF_STATEMENTS
PAYMENTS = ("benefit_payments", "refunds", "admin_expenses")
METHOD_CODE = "ActCostMethCode_GASB"
METHOD_CODES = {1: "entry_age", 2: "projected_unit_credit", 3: "frozen_initial_liability", 4: "aggregate"}
ABOUT_THE_PLAN = {
    "plan": "PlanName",
    "state": "StateAbbrev",
    "year": "fy",
    "valuation_date": "ActRptDate",
    "fiscal_year_end": "fye",
}
VARIABLES = (*ABOUT_THE_PLAN.values(), "PlanFullName", "BenefitsWebsite", METHOD_CODE, *COLUMNS.values())
