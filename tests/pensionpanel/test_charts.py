import pdfplumber
import pytest

from actuarial.errors import UsageError
from pensionpanel.charts import BLUE, GREY, Line, Plot, write_chart

ASSETS = Line("Assets", BLUE, [(2018, 10), (2019, 20), (2020, None), (2021, 40)])


def plot(*lines):
    return Plot("Made up", lines, "{:.0f}".format, "{:.0f}".format, yearly=True)


def test_a_chart_shows_its_lines_years_and_warning(tmp_path):
    lacking = Line("Lacking", GREY, [(2018, None)])
    write_chart(tmp_path / "chart.pdf", [plot(ASSETS, lacking), plot(lacking)], "Take care")
    with pdfplumber.open(tmp_path / "chart.pdf") as pdf:
        text = pdf.pages[0].extract_text()
    assert all(words in text for words in ("Take care", "Assets", "2018 2019 2020 2021", "No figures"))
    assert "Lacking" not in text


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml")])
@pytest.mark.parametrize("points", [ASSETS.points, [(2020, 0)]])
def test_the_extension_chooses_the_format(tmp_path, name, start, points):
    write_chart(tmp_path / name, [plot(ASSETS._replace(points=points))])
    assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(UsageError, match="extension"):
        write_chart(tmp_path / "a.gif", [plot(ASSETS)])
