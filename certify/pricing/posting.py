"""Rounds a price for printing, with enough digits that the printed price brings the printed sales."""

from decimal import ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from flint import arb, ctx, fmpq

from certify.check.system import model
from certify.exact import to_fmpq

LEAST_DIGITS, MOST_DIGITS = 6, 150
ROUND_PRICE = 13, 10  # a price that has at most 10 digits when rounded to 13 is written in full
TOLERANCE = fmpq(1, 20_000)  # of the rate
BITS = 192
ONE = fmpq(1)


def posted_price(customers: model.CustomerClass, share: float) -> str | None:
    """Return the price at which this share of the class buys, as short text. Return None for the share 0.

    On a very steep curve no price of a printable length comes close enough. The text is then a lottery.
    """
    if share == 0:
        return None
    # At a corner of a table, the float may lie on the side where the price is much lower.
    exact = to_fmpq(share * (1 - 1e-15)) if share < 1 else fmpq(1)
    piece, rate = customers.piece_at(exact), customers.arrival_rate * exact

    def rounded(digits: int, rounding: str, factor: fmpq = ONE) -> Decimal:
        price = arb(piece.price(exact) * factor).mid().fmpq()
        return Context(prec=digits, rounding=rounding).divide(int(price.p), int(price.q))

    def excess(price: Decimal) -> arb:
        """The rate that this price brings, over the rate wanted."""
        return arb(customers.sales(to_fmpq(Fraction(price)))[0] / rate)

    def is_safe(price: Decimal) -> bool:
        if price <= 0:
            return price == 0 and share >= 1
        return abs(excess(price) - 1) <= arb(TOLERANCE)

    with ctx.workprec(BITS):
        price = rounded(ROUND_PRICE[0], ROUND_HALF_EVEN)
        if price == rounded(ROUND_PRICE[1], ROUND_HALF_EVEN) and is_safe(price):
            return _text(price)
    whole_digits = price.adjusted() + 1 if price < 10**15 else 0
    for digits in range(max(LEAST_DIGITS, whole_digits), MOST_DIGITS):
        with ctx.workprec(BITS + 4 * digits):
            for rounding in ROUND_HALF_EVEN, ROUND_FLOOR:
                if is_safe(price := rounded(digits, rounding)):
                    return _text(price)
    with ctx.workprec(BITS):
        price = rounded(LEAST_DIGITS, ROUND_FLOOR, 1 - fmpq(1, 10**9))
        return f"{_text(price)} with probability {float(1 / excess(price)):.6g}, else priced out"


def _text(price: Decimal) -> str:
    short = price.normalize(Context(prec=MOST_DIGITS))
    return f"{short:f}" if -5 < short.adjusted() < 15 else f"{short:e}"
