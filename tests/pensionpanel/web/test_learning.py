"""A pick in one year's report, and the plan's other reports."""

from tests.pensionpanel.web.scene import submit, words
from tests.pensionpanel.web.valuations import valuation
from tests.review.steps import queue


def test_a_pick_is_tried_in_the_plans_other_reports_until_it_is_undone(client, workspace, cli, tmp_path):
    def lacking():
        client.app.state.site.background.wait()
        return {item.year: item for item in queue(workspace, gaps=True, field="total_normal_cost")}

    assert cli("run", valuation(tmp_path, 2021), valuation(tmp_path, 2022), "--out", tmp_path).status == 0
    gap = lacking()[2022]
    assert set(lacking()) == {2021, 2022}

    numbers = client.get(f"/reports/{gap.document}/pages/3").json()["numbers"]
    box = next(number["box"] for number in numbers if "11,900,200" in number["text"])
    click = {"value": "11,900,200", "page": 3, "bbox": " ".join(map(str, box)), "date": "2022-06-30"}
    answer = submit(client, f"/gaps/{gap.key}", action="correct", field="total_normal_cost", **click)
    assert "The plan's other reports are being searched in the same place" in words(answer)
    assert not lacking()

    assert cli("run", valuation(tmp_path, 2023), "--out", tmp_path).status == 0
    assert not lacking()
    trail = cli("explain", gap.plan_id, 2023, "total_normal_cost").out
    assert "total_normal_cost = 12,376,208" in trail
    assert "picked in valuation-2022.pdf, page 3" in trail
    assert "picked in valuation-2022.pdf, page 3" in (tmp_path / "provenance.csv").read_text()

    submit(client, "/queue", "/undo")
    assert set(lacking()) == {2021, 2022, 2023}
