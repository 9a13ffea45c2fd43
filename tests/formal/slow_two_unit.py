"""Coq on the kind two-unit-uniform. These tests run only when this file is named."""

import json

from coq_support import document, needs_coq, unchecked
from support import CERTIFICATES, arb_outcome

from certify.commands.prove_two_unit import prove_two_unit

pytestmark = needs_coq

FROM_ZERO = document(CERTIFICATES / "c2-uniform-from-zero.json")


def fresh(support, target):
    return json.loads(prove_two_unit(target, support).certificate)


def test_the_examples_rest_on_standard_axioms(coq):
    assert "too_high_a_share_fails" in coq.check_examples("TwoUnitExamples")


def test_a_fresh_certificate_builds(coq):
    assert coq.prove(unchecked(fresh("any", "0.99")))


def test_coq_rejects_forgeries_beside_their_twins(coq):
    small = FROM_ZERO | {"bound": "0.8", "start": "1", "end": "4", "cover": ["xxxx...x..x.."]}
    # The service level at 1 is exactly 0.8, and 1 - 2*sqrt(2)/end^2 passes 0.8 at end = 3.760603...
    true = [FROM_ZERO, small, small | {"end": "3.760604"}]
    false = [
        FROM_ZERO | {"bound": "0.9953726"},  # the least ratio is 0.99537257...
        FROM_ZERO | {"support": "any"},
        small | {"start": "1.000000000000000000001"},
        small | {"end": "3.760603"},
        small | {"cover": ["."], "start": "0.01"},
        small | {"bound": "0.4", "start": "3.000001"},
        small | {"bound": "0.1", "end": "1.999999"},
    ]
    assert [arb_outcome(certificate)[0] for certificate in true + false] == [0] * len(true) + [1] * len(false)
    coq.decides(list(map(unchecked, true)), list(map(unchecked, false)))
