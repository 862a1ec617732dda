"""The expected figures are those printed in Lenze (2009)."""

from dataclasses import replace

import pytest

from actuarial.methods import ACCRUED_BENEFIT, ENTRY_AGE, PROJECTED_UNIT_CREDIT
from actuarial.methods.assumptions import Assumptions, Worker
from actuarial.methods.factors import factors
from actuarial.methods.lenze_2009 import annuity_factor, career
from actuarial.methods.standard import Standard

TABLE_1_WORKER = Worker(
    hire_age=25,
    retirement_age=65,
    salary_growth=0.05,
    discount_rate=0.06,
    multiplier=0.01,
    final_average_years=40,
)

# Cost and liability: accrued benefit, projected unit credit, entry age.
TABLE_1 = {
    26: (239, 233, 220, 233, 844, 896),
    30: (372, 1_646, 342, 1_646, 1_031, 5_589),
    35: (647, 5_090, 594, 5_090, 1_323, 14_752),
    40: (1_126, 11_886, 1_034, 11_886, 1_699, 29_241),
    45: (1_965, 24_845, 1_803, 24_845, 2_182, 51_598),
    50: (3_438, 49_062, 3_152, 49_063, 2_801, 85_570),
    55: (6_039, 93_823, 5_530, 93_823, 3_597, 136_692),
    60: (10_681, 176_490, 9_763, 176_490, 4_619, 213_639),
    64: (17_001, 291_652, 15_508, 291_652, 5_641, 303_155),
    65: (19_123, 330_703, 17_434, 330_704, 5_930, 330_704),
}
TABLE_2 = {
    26: (245, 239, 508, 540, 1_952, 2_073),
    30: (420, 1_860, 790, 3_806, 2_384, 12_929),
    35: (822, 6_468, 1_373, 11_772, 3_061, 34_121),
    40: (1_601, 16_896, 2_391, 27_494, 3_930, 67_635),
    45: (3_109, 39_304, 4_169, 57_467, 5_046, 119_349),
    50: (6_023, 85_954, 7_290, 113_484, 6_480, 197_926),
    55: (11_659, 181_155, 12_792, 217_015, 8_320, 316_173),
    60: (22_622, 373_818, 22_583, 408_227, 10_683, 494_154),
    64: (38_652, 663_056, 35_870, 674_601, 13_048, 701_208),
    65: (44_233, 764_927, 40_325, 764_929, 13_717, 764_929),
}

# Normal cost and liability factors: projected unit credit, then entry age.
TABLE_7 = {
    28: (0.70, 0.63, 0.22, 0.20),
    29: (0.70, 0.63, 0.23, 0.20),
    30: (0.70, 0.63, 0.25, 0.21),
    31: (0.70, 0.63, 0.28, 0.22),
    32: (0.71, 0.64, 0.30, 0.23),
    33: (0.72, 0.65, 0.34, 0.25),
    34: (0.74, 0.67, 0.37, 0.26),
    35: (0.75, 0.68, 0.41, 0.28),
    36: (0.77, 0.69, 0.45, 0.30),
    37: (0.78, 0.71, 0.50, 0.31),
    38: (0.80, 0.72, 0.55, 0.33),
    39: (0.81, 0.73, 0.61, 0.35),
    40: (0.83, 0.75, 0.67, 0.38),
    41: (0.84, 0.76, 0.75, 0.40),
    42: (0.86, 0.77, 0.82, 0.42),
    43: (0.87, 0.79, 0.91, 0.45),
    44: (0.89, 0.80, 1.00, 0.47),
    45: (0.90, 0.82, 1.11, 0.50),
    46: (0.92, 0.83, 1.22, 0.53),
    47: (0.94, 0.85, 1.35, 0.56),
    48: (0.95, 0.86, 1.49, 0.60),
    49: (0.97, 0.88, 1.65, 0.63),
    50: (0.99, 0.89, 1.82, 0.67),
    51: (1.00, 0.91, 2.01, 0.71),
    52: (1.02, 0.92, 2.22, 0.75),
    53: (1.04, 0.94, 2.45, 0.80),
    54: (1.06, 0.95, 2.71, 0.84),
    55: (1.07, 0.97, 2.99, 0.89),
    56: (1.09, 0.98, 3.30, 0.94),
    57: (1.11, 1.00, 3.65, 1.00),
}

# The same four factors at ages 35, 45 and 55.
TABLE_8 = [
    ({}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.99 0.89"),
    ({"final_average_years": 0}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.99 0.89"),
    ({"final_average_years": 30}, "1.11 1.00 0.60 0.41 1.11 1.00 1.36 0.62 1.11 1.00 3.09 0.92"),
    ({"discount_rate": 0.07}, "0.75 0.68 0.43 0.30 0.90 0.82 1.04 0.52 1.06 0.97 2.54 0.90"),
    ({"discount_rate": 0.09}, "0.76 0.68 0.40 0.26 0.91 0.82 1.19 0.48 1.08 0.97 3.54 0.89"),
    ({"multiplier": 0.01}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.99 0.89"),
    ({"multiplier": 0.03}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.99 0.89"),
    ({"salary_growth": 0.05}, "0.70 0.63 0.36 0.24 0.87 0.79 1.01 0.47 1.07 0.96 2.82 0.88"),
    ({"salary_growth": 0.03}, "0.82 0.74 0.47 0.32 0.94 0.85 1.22 0.55 1.07 0.97 3.18 0.91"),
    ({"starting_salary": 50_000}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.99 0.89"),
    ({"starting_salary": 12_500}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.99 0.89"),
    ({"hire_age": 32, "retirement_age": 62}, "0.70 0.63 0.25 0.21 0.83 0.75 0.67 0.37 0.99 0.89 1.83 0.67"),
    ({"hire_age": 22, "retirement_age": 52}, "0.83 0.75 0.67 0.38 0.99 0.89 1.81 0.67"),
    ({"female": True}, "0.75 0.68 0.41 0.28 0.90 0.82 1.11 0.50 1.07 0.97 2.97 0.89"),
]


def conversion(worker, age, equation_7=False):
    standard = Standard(
        "lenze-2009", equation_7=equation_7, assumptions=Assumptions(worker=replace(worker, age=age))
    )
    return [
        factor
        for method in (PROJECTED_UNIT_CREDIT, ENTRY_AGE)
        for factor in factors(standard, method, 0.08, 0.08)[:2]
    ]


def tolerance(service):
    """To the printed digit, except where service is shorter than the five years that pay is averaged over."""
    return 0.0051 if service >= 5 else 0.015


def test_annuity_at_65():
    assert annuity_factor(TABLE_1_WORKER) == pytest.approx(10.352, abs=0.0005)


@pytest.mark.parametrize(("final_average_years", "table"), [(40, TABLE_1), (0, TABLE_2)])
def test_tables_1_and_2(final_average_years, table):
    ages, cost, liability = career(replace(TABLE_1_WORKER, final_average_years=final_average_years))
    for age, printed in table.items():
        computed = [
            measure[basis][ages.index(age)]
            for basis in (ACCRUED_BENEFIT, PROJECTED_UNIT_CREDIT, ENTRY_AGE)
            for measure in (cost, liability)
        ]
        assert computed == pytest.approx(printed, rel=1e-5, abs=1), age


def test_table_7():
    for age, printed in TABLE_7.items():
        assert conversion(Worker(), age) == pytest.approx(printed, abs=tolerance(age - 27)), age


@pytest.mark.parametrize(("changes", "row"), TABLE_8)
def test_table_8(changes, row):
    worker = Worker(**changes)
    computed = [
        factor for age in (35, 45, 55) if age <= worker.retirement_age for factor in conversion(worker, age)
    ]
    printed = [float(cell) for cell in row.split()]
    assert computed[:4] == pytest.approx(printed[:4], abs=tolerance(35 - worker.hire_age))
    assert computed[4:] == pytest.approx(printed[4:], abs=0.0051)


def test_equation_7_raises_the_normal_cost_factors_and_leaves_the_liability_factors():
    assert conversion(Worker(), 45, equation_7=True) == pytest.approx([1.11, 0.82, 1.36, 0.50], abs=0.0051)


def test_equation_7_is_the_published_accrual_for_a_career_average():
    worker = Worker(final_average_years=30)
    assert conversion(worker, 45, equation_7=True) == pytest.approx(conversion(worker, 45))


def test_footnote_23():
    factor = factors(Standard("lenze-2009"), ENTRY_AGE, 0.0825, 0.063).normal_cost
    assert 2.78 * factor == pytest.approx(4.13, abs=0.005)
