import pytest

from extractors.text.labels import plain, read_label
from extractors.vocabulary.label_matching import Phrase
from extractors.vocabulary.loading import label_files


def matches(phrase, label):
    return any(Phrase(phrase).matches(form, frozenset(form.split())) for form in read_label(label).forms)


def test_every_phrase_reads_its_example():
    pairs = [
        pair
        for file in label_files()
        for field, entries in file.items()
        if field != "as_rate"
        for entry in entries
        for pair in entry["label"]
    ]
    assert len(pairs) > 100
    assert [example for phrase, example in pairs if not matches(phrase, example)] == []


@pytest.mark.parametrize(
    ("phrase", "read", "unread"),
    [
        ("[total] payroll|pay", "Total Pay", "Total payments"),
        ("[net|annual]* cost", "Net annual costs", "Net cost rate"),
        ("entry-age|ean cost", "Entry Age Cost", "Age cost"),
        ("admin* expense", "Administrative expenses", "Other expenses"),
        ("city of _", "City of Mockford", "City of New Mockford"),
        ("paid to ...", "Paid to those who left", "Amounts paid to members"),
        ("{PAY} of member", "Salaries of members", "Salaries"),
    ],
)
def test_the_notation(phrase, read, unread):
    assert matches(phrase, read)
    assert not matches(phrase, unread)


@pytest.mark.parametrize(
    ("printed", "meant"),
    [
        ("Adminstrative", "administrative"),
        ("Accured Liabilties", "accrued liability"),
        ("net positon", "net position"),
        ("Nornal payrolll", "normal payroll"),
        ("employed retired formal", "employed retired formal"),
        ("employe", "employe"),
    ],
)
def test_a_slip_of_one_letter_is_mended_where_only_one_word_can_be_meant(printed, meant):
    assert plain(printed) == meant
