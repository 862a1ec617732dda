import pytest

from actuarial.fields import FIELDS
from extractors.vocabulary.loading import read
from extractors.vocabulary.phrases import Phrase
from extractors.vocabulary.statements import may_state_figures, statements_in

VOCABULARY = read("sentences.toml")
ENTRIES = {name: entry for name, entry in VOCABULARY.items() if name in FIELDS}
EXAMPLES = [(name, said[0], said[1]) for name, entry in ENTRIES.items() for said in entry["says"]]


@pytest.mark.parametrize(("field", "phrase", "example"), EXAMPLES, ids=[example for *_, example in EXAMPLES])
def test_each_phrase_reads_its_example(field, phrase, example):
    _, figure, _ = example.lower().split("*")
    sentence = example.lower().replace("*", "")
    assert Phrase(phrase, VOCABULARY["terms"] | ENTRIES[field].get("terms", {})).search(sentence)
    assert [sentence[slice(*said.place)] for said in statements_in(sentence) if said.field == field] == [
        figure
    ]
    assert may_state_figures(f"some heading {sentence}")


@pytest.mark.parametrize(
    ("field", "sentence"),
    [(name, text) for name, entry in ENTRIES.items() for text in entry.get("never", ())],
)
def test_look_alikes_are_not_read(field, sentence):
    assert field not in {said.field for said in statements_in(sentence.lower())}


@pytest.mark.parametrize(
    ("sentence", "value"),
    [
        ("investment rate of return: 7¾%", 0.0775),
        ("members contribute seven and one-half percent of their pay", 0.075),
        ("members contribute seven percent (7%) of their pay", 0.07),
        ("actuarial cost method aggregate entry age normal", "entry_age"),
        ("the frozen entry age actuarial cost method is used", "frozen_initial_liability"),
    ],
)
def test_values(sentence, value):
    assert [said.value for said in statements_in(sentence)] == [value]
