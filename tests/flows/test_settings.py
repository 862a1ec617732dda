import codecs

import pytest

from actuarial.errors import UsageError
from flows.settings import load_settings

TEXT = '# Año 2024\nmethod = "lenze-2009"\nrate = "6%"\n\n[limits]\npages = 70\n\n[review]\nport = 9000\n'


def write(home, content):
    (home / "pensionpanel.toml").write_bytes(content.encode() if isinstance(content, str) else content)


def test_options_override_the_environment_which_overrides_the_file(tmp_path, monkeypatch):
    write(tmp_path, TEXT)
    monkeypatch.setenv("PENSIONPANEL_RATE", "5%")
    monkeypatch.setenv("PENSIONPANEL_LIMITS_SECONDS", "30")
    monkeypatch.setenv("PENSIONPANEL_REVIEW_PORT", "9001")
    settings = load_settings(tmp_path, method=None, review={"port": 9002})
    assert (settings.method, settings.rate, settings.review.port) == ("lenze-2009", "5%", 9002)
    assert (settings.limits.pages, settings.limits.seconds) == (70, 30)


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
    ],
    ids=["byte-order mark", "UTF-16", "Windows code page", "Windows line ends"],
)
def test_the_file_as_windows_saves_it(tmp_path, saved):
    write(tmp_path, TEXT)
    clean = load_settings(tmp_path)
    write(tmp_path, saved)
    assert load_settings(tmp_path) == clean


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('methd = "x"', "methd: no such setting"),
        ("[limits]\npage = 3", "limits.page: no such setting"),
        ("jobs = 0", "jobs: Input should be greater than or equal to 1"),
        ("[limits]\npages = -1", "pages must be above zero"),
        ("limits = 3", "limits"),
        ("method = lenze", "not valid TOML"),
        ('assumptions = "C:\\Users\\me\\a.toml"', "single quotes"),
        ('home = "elsewhere"', "PENSIONPANEL_HOME"),
    ],
)
def test_a_wrong_setting_is_named_with_its_file(tmp_path, content, cause):
    write(tmp_path, content)
    with pytest.raises(UsageError, match=cause) as raised:
        load_settings(tmp_path)
    assert str(raised.value).startswith(str(tmp_path / "pensionpanel.toml"))


def test_a_wrong_variable_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PENSIONPANEL_JOBS", "many")
    with pytest.raises(UsageError, match="PENSIONPANEL_JOBS: jobs"):
        load_settings(tmp_path)


def test_a_path_in_the_file_starts_from_the_workspace(tmp_path):
    write(tmp_path, 'assumptions = "ours.toml"')
    assert load_settings(tmp_path).assumptions == tmp_path / "ours.toml"


def test_the_default_workspace_is_in_the_current_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("PENSIONPANEL_HOME")
    monkeypatch.chdir(tmp_path)
    assert load_settings().home == tmp_path / "pensionpanel-data"
