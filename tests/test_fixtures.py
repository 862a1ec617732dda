from fixtures.make import REPORTS, make


def test_the_script_makes_the_reports_that_are_committed(tmp_path):
    make(tmp_path)
    made = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert made == {path.name: path.read_bytes() for path in REPORTS.iterdir()}
