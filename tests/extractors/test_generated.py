from benchmarks.generated_reports import score_seeds


def test_generated_reports_are_read_and_nothing_wrong_is_accepted(tmp_path):
    score = score_seeds(range(100, 148), tmp_path)
    assert score.wrong == []
    summary = score.summary()
    assert summary["found"] >= 0.99
    assert summary["automatic"] >= 0.95
    assert summary["qualifiers"] >= 0.98
