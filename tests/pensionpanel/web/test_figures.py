import csv
import io
import re

import pytest

from db.histories import reported_histories
from tests.pensionpanel.web.scene import box_of, flagged_grid, hidden_fields, set_scene, submit, words
from tests.readings import figure, reported, store_report
from tests.review.steps import case_of, flagged, fresh_queue, queue

LIABILITY = "accrued_liability"


@pytest.fixture
def address(items):
    return f"/figures/{items[LIABILITY].key}"


def test_an_item_shows_its_reason_candidates_and_neighbours(client, address):
    page = words(client.get(address))
    assert "Accrued liability, 2023" in page
    assert "Nothing else in the report confirms it." in page
    assert "Other candidates and sources $1,243,000,000" in page
    assert "Neighbouring years 2022 $1,190,000,000" in page


def test_a_candidate_brings_its_place_and_the_next_item_follows(client, workspace, items, address):
    response = submit(client, f"{address}?priority=all", action="alternative:0")
    assert response.url.path == f"/figures/{items['actuarial_assets'].key}"
    value = reported(workspace, LIABILITY)
    assert (value.value, value.source.text, value.source.scale) == (1_243e6, "1,243,000", 1e3)
    assert list(value.source.bbox) == box_of("1,243,000")
    back = client.post("/undo", data=hidden_fields(response))
    assert (back.url.path, reported(workspace, LIABILITY)) == (address, None)


def test_a_correction_is_in_the_next_download_with_who_and_why(client, address):
    client.post("/login", data={"name": "Ana Ruiz"})
    submit(client, address, action="correct", value="$1.243 billion", reason="=the row above")
    rows = csv.DictReader(io.StringIO(client.get("/downloads/provenance.csv").text))
    (row,) = (row for row in rows if (row["year"], row["field"]) == ("2023", LIABILITY))
    assert (row["value"], row["decision"], row["decided_by"]) == ("1243000000", "correct", "Ana Ruiz")
    assert row["decision_reason"] == "'=the row above"


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ({"action": "correct", "value": "1,243,000"}, "could be 1,243,000,000 or 1,243,000 dollars"),
        ({"action": "correct", "value": "lots"}, "not a figure"),
        ({"action": "correct"}, "Type the figure first"),
        ({"action": "accept", "value": "$2 billion"}, "You typed a correction"),
        ({"action": "details", "field": "discount_rate"}, "same unit"),
    ],
)
def test_what_is_unclear_is_refused_and_nothing_is_recorded(client, workspace, address, typed, told):
    response = submit(client, address, **typed)
    assert response.status_code == 422
    assert told in words(response)
    assert len(queue(workspace)) == 2


def test_a_typed_figure_is_said_back_before_it_is_saved(client, items):
    asked = {"section": items[LIABILITY].section_id, "field": LIABILITY, "date": "2023-06-30"}
    said = client.get("/understood", params=asked | {"value": "1.2 million"}).json()["words"]
    assert said.startswith("Understood as $1,200,000 ($1.2 million).")
    assert said.endswith("That is 1/992 of the 2022 value.")


def test_the_second_of_two_analysts_gets_a_conflict(open_app, each_database):
    address = f"/figures/{set_scene(each_database)[LIABILITY].key}"
    ana, ben = open_app(each_database), open_app(each_database)
    ana.post("/login", data={"name": "Ana"})
    bens_form = hidden_fields(ben.get(address))
    submit(ana, address, action="correct", value="1,243 million")
    refused = ben.post(address, data=bens_form | {"action": "reject"})
    assert refused.status_code == 409
    assert "Ana corrected Accrued liability 2023 to 1,243,000,000" in words(refused)
    assert reported(each_database, LIABILITY).value == 1_243e6
    submit(ben, address, action="reject")  # having seen Ana's decision
    assert reported(each_database, LIABILITY) is None


def test_a_figure_moves_to_another_field_or_year(client, workspace, address):
    submit(client, address, action="details", field="total_pension_liability", date="2022-06-30")
    assert reported(workspace, LIABILITY) is None
    assert reported(workspace, "total_pension_liability", 2022).source.text == "1,190,000"


def test_qualifiers_are_set_with_a_decision(client, workspace):
    store_report(workspace, "a.pdf", [flagged("total_normal_cost", 3e7)])
    submit(
        client,
        f"/figures/{fresh_queue(workspace)[0].key}",
        action="details",
        admin="included",
        timing="middle",
    )
    value = reported(workspace, "total_normal_cost")
    assert (value.value, value.admin, value.timing) == (3e7, "included", "middle")


def test_another_reports_value_keeps_that_reports_provenance(client, workspace):
    store_report(workspace, "valuation.pdf", [figure(LIABILITY, 5e9)])
    restating = store_report(workspace, "annual.pdf", [figure(LIABILITY, 5.4e9)], kind="annual_report")
    address = f"/figures/{fresh_queue(workspace)[0].key}"
    submit(client, address, action=re.search(r'value="(source:[^"]+)"', client.get(address).text)[1])
    value = reported(workspace, LIABILITY)
    assert (value.value, value.source.document) == (5.4e9, restating)
    assert queue(workspace) == []


def test_a_whole_table_is_settled_and_undone_at_one_stroke(client, workspace, items):
    address = f"/tables/{items[LIABILITY].section_id}/1"
    ticked = re.findall(r'name="figure" value="([^"]+)"[^>]* checked', client.get(address).text)
    response = submit(client, address, action="accept", figure=ticked)
    assert "Accepted 2 figures" in words(response)
    assert queue(workspace) == []
    client.post("/undo", data=hidden_fields(response))
    assert len(queue(workspace)) == 2


def test_a_grid_is_mended_and_accepted_whole(client, workspace):
    key = set_scene(workspace, grids=[flagged_grid()])["actives_grid"].key
    assert "260 members" in words(client.get(f"/figures/{key}"))
    submit(
        client,
        f"/figures/{key}",
        f"/grids/{key}",
        action="accept",
        **{"count-1": "88", "average-0": "41,000"},
    )
    assert case_of(workspace, key).standing.action == "correct"
    with workspace.database.read() as session:
        bands = next(reported_histories(session)).years[2023].actives
    assert [(band.count, band.average_amount) for band in bands] == [
        (120, 41_000.5),
        (88, 47_000),
        (60, 52_000),
    ]


def test_the_audit_shows_the_error_rate_so_far(client, items):
    for action in ("accept", "reject"):
        drawn = client.get("/audit/next")
        client.post(drawn.url.path, data=hidden_fields(drawn) | {"action": action})
    assert "2 checked 1 corrected or rejected 50.0% error rate" in words(client.get("/audit"))


@pytest.mark.parametrize(
    "address", ["/figures/9-refunds-2023-06-30", "/figures/x", "/plans/x", "/reports/x", "/x"]
)
def test_what_is_not_there_is_said_plainly(client, address):
    response = client.get(address)
    assert (response.status_code, "There is nothing here" in response.text) == (404, True)
