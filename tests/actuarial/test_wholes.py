from actuarial.wholes import wholes_of


def test_a_part_is_marked_only_in_years_in_which_its_whole_has_a_row():
    rows = {("system", 2003), ("school", 2002), ("school", 2003), ("other", 2003)}
    assert wholes_of(rows, {"school": "system"}) == {("school", 2003): "system"}


def test_a_whole_without_a_row_passes_its_parts_to_the_one_above():
    rows = {("system", 2002), ("system", 2003), ("division", 2003), ("tier", 2002), ("tier", 2003)}
    assert wholes_of(rows, {"tier": "division", "division": "system"}) == {
        ("tier", 2002): "system",
        ("tier", 2003): "division",
        ("division", 2003): "system",
    }


def test_plans_said_to_be_parts_of_each_other_both_count():
    assert wholes_of({("a", 2003), ("b", 2003)}, {"a": "b", "b": "a"}) == {}
