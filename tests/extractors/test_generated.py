from benchmarks.generated_reports import score_seeds
from benchmarks.generated_sponsors import score_sponsors
from fixtures.maker.sponsors.scoring import SponsorScore


def test_generated_reports_are_read_and_nothing_wrong_is_accepted(tmp_path):
    score = score_seeds(range(100, 148), tmp_path)
    assert score.wrong == []
    summary = score.summary()
    assert summary["found"] >= 0.99
    assert summary["automatic"] >= 0.95
    assert summary["qualifiers"] >= 0.98


def test_generated_sponsors_reports_are_read_with_no_plan_confused(tmp_path):
    total = SponsorScore()
    for _, score in score_sponsors(range(1000, 1009), tmp_path, {}, jobs=1):
        total.include(score)
    assert (total.wrong, total.confused) == ([], [])
    assert total.summary()["headline"] >= 0.85
