"""Chooses the method of proof for a request, once and before any search."""

from certify.errors import InputError
from certify.proving.methods import Method
from certify.proving.methods.blocks import Blocks
from certify.proving.request import Request


def choose_method(request: Request) -> Method:
    """Return the method with its plan, or raise `InputError` if no method can take the request."""
    # A method is imported only if it is needed, which saves a short proof much of its time.
    if request.support is not None:
        from certify.proving.methods.two_unit import TwoUnit

        return TwoUnit(request)
    # For regular valuations the lemmas give Theorem 1, which holds against every benchmark.
    if request.benchmark == "inventory" or request.alpha == 0:
        return _lemmas_or_blocks(request)
    if request.benchmark == "fixed-service":
        from certify.proving.methods.fixed_service import FixedService

        return _unless_refused(FixedService(request))
    from certify.proving.methods.dynamic import Dynamic

    return _unless_refused(Dynamic(request))


def _lemmas_or_blocks(request: Request) -> Method:
    """Prefer the paper's lemmas, unless they are past the limits or the rule asks for speed."""
    if request.rule == "blocks":
        return _unless_refused(Blocks(request))
    from certify.proving.methods.lemmas import Lemmas

    lemmas = Lemmas(request)
    too_slow = request.rule == "quickest" and not lemmas.plan.is_quick
    if (lemmas.refusal or too_slow) and not request.needs_lemmas:
        blocks = Blocks(request)
        no_system_fits = request.capacities.first > request.limits.max_capacity
        if not blocks.refusal or (lemmas.refusal and (request.constant or no_system_fits)):
            return _unless_refused(blocks)
    # Past the limits, `prove` can still look for one counterexample. `sharp` has no such way out.
    return _unless_refused(lemmas) if request.constant else lemmas


def _unless_refused(method: Method) -> Method:
    if method.refusal:
        raise InputError(method.refusal)
    return method
