"""The sentence for each form of theorem."""

import pytest

from certify.formal.meaning import in_words

FROM_2 = "forall C, (2 <= C)%nat ->"
RANGE = "forall C, (20 <= C)%nat -> (C <= Z.to_nat 9015)%nat ->"


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        (
            rf"{FROM_2} guarantee (1951/2000) C /\ geometric_guarantee (1951/2000) C",
            ["every C from 2 on", "(MHR)", "at least 97.55% of the best inventory-based"],
        ),
        (f"{RANGE} refuted (199/200) C", ["C = 20 to 9,015", "(MHR)", "no fixed price earns 99.5%"]),
        ("refuted (48777/50000) 22", ["C = 22,", "no fixed price earns 97.554%"]),
        ("alpha_refuted (2/1) (99/100) (Z.to_nat 6000)", ["C = 6,000,", "2-strongly", "price earns 99%"]),
        (f"{RANGE} alpha_guarantee (1/2) (9/10) C", ["C = 20 to 9,015", "0.5-strongly", "at least 90%"]),
        (f"{FROM_2} regular_guarantee (15/19) C", ["regular valuations", "15/19", "fully dynamic"]),
        (f"{FROM_2} dynamic_guarantee (93/100) C", ["(MHR)", "at least 93% of the best fully dynamic"]),
        ("two_unit_guarantee (99/100) 0", ["C = 2 ", "interval that starts at 0,", "at least 99%"]),
        ("forall low, 0 <= low -> two_unit_guarantee (99/100) low", ["C = 2 ", "any interval,"]),
    ],
)
def test_the_sentence_has_the_theorems_terms(statement, words):
    sentence = in_words(f"Theorem result : {statement}.")
    assert [phrase for phrase in words if phrase not in sentence] == []


def test_an_unknown_form_gets_no_sentence():
    assert in_words("Theorem result : other (1/2) 3.") is None
    assert in_words("Theorem result : True.") is None
