"""What a column's heading says that it holds: the price, the demand, or something else.

Products cannot be listed, so a word is harmless unless it stands in one of the lists here.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache


def _one_of(words: str) -> str:
    """A pattern for any of these words, or its plural."""
    return rf"\b(?:{'|'.join(words.split())})s?\b"


PRICE = _one_of("price fare airfare unitprice")
DEMAND = _one_of("demand demanded quantity quantities qty sold unitssold sales bookings")
NAME = f"{PRICE}|{DEMAND}"

CURRENCY = _one_of("""
    currency dollar euro cent pence yen yuan rupee franc peso krona kronor krone kroner usd eur gbp jpy cny
    rmb inr chf cad aud nzd sek nok dkk pln czk huf brl mxn zar krw sgd hkd aed
""")
# These make another quantity wherever they stand: "Competitor price", "Demand (excess)".
ANOTHER = _one_of(r"""
    competit\w+ competing comp rival their other substitute complement benchmark reference elasticit\w+ elast
    excess surplus shortage unmet unserved unsatisfied unfilled unfulfilled lost missed residual cumulative
    cumulated cum ytd log(?!s) ln logarithm sqrt squared inverse lag lagged previous prev prior old delta diff
    difference percent percentage pct relative normali[sz]ed standardi[sz]ed indexed marginal incremental
    variance stdev stddev dev deviation revenue turnover profit margin markup equilibrium opponent
    alternative shortfall deficit backlog spill yoy percentile probability
""")
ANOTHER_THAN = {
    "price": _one_of("cost wholesale supplier shadow total extended"),
    "demand": _one_of("supplied produced stocked available remaining returned refunded cancell?ed unsold"),
}
# These do so as the heading's subject: "Price change" and "Change in price", but not "Oil change price".
MEASURE = _one_of("""
    change increase decrease growth rise drop cut reduction gap spread ratio index indices share fraction
    proportion rank ranking score rating factor multiplier coefficient slope intercept sensitivity volatility
    error shock shift trend uplift lift discount tax cost fee charge surcharge commission adjustment floor
    ceiling cap limit supply bound range step loss saving variation variability response var std sd se ci vs
""")
# And these as its last word: "Fare class", but not "Business class fare".
LABEL = _one_of("id code type class category segment band bucket group zone region channel date period flag")
# "Sales" and "quantity" head many a column that counts no buyers.
NOT_SOLD = (
    _one_of("stock inventory hand capacity target goal quota budget reorder not out min minimum max maximum")
    + rf"|{_one_of('staff rep call lead date')}|\bsales (?:year|quarter|month|week|day|order)$"
    + r"|^(?:year|month|week|day)s? (?:of|sold)|\bper (?:customer|order|capita|person|employee)"
)
IN_MONEY = _one_of("amount amt value net gross")

# What a price includes, and at which price a demand was seen, do not change what either is.
ASIDE = (
    r"\b(?:incl?|including|inclusive|excl?|excluding|exclusive|after|before|with|without|plus|net of)\b"
    rf"(?:(?!{NAME}|compet|rival)[^(])*"
    rf"|\b(?:at|by|for|per) (?:(?:the|this|that|each|given) )?(?:{NAME})"
    r"|\b(?:low cost|log cabin)\b"
)
QUALIFIER = re.compile(r" (?:\(|(?:per|at|for|in|of|on|by|from)\b)")
UNIT_OF_PRICE = (
    rf"(?:{CURRENCY}|{_one_of('in us k m thousand million pound ct kr rs z')}|[ (])*(?:\bper\b.*)?"
)


def candidates(role: str, headings: Sequence[str]) -> list[int]:
    """The columns that may hold the `price` or the `demand`, as far as their headings tell."""
    if exact := [i for i, heading in enumerate(headings) if heading.casefold() == role]:
        return exact
    left = {i: _words(heading) for i, heading in enumerate(headings) if holds(role, heading)}
    return (
        [i for i, words in left.items() if re.sub(r"currency|[ (]", "", words) == role]
        or [i for i, words in left.items() if re.search(_one_of("demand"), words) and role == "demand"]
        or list(left)
    )


def holds(role: str, heading: str) -> bool:
    if not re.search("[A-Za-z]{3}", heading):
        return False
    words = re.sub(ASIDE, "", _words(heading))
    if not (first := re.search(NAME, words)):
        return False
    # The subject is the last name before any qualifier: "Sales price per booking" is a price.
    qualifier = QUALIFIER.search(words, first.end())
    main = words[: qualifier.start()] if qualifier else words
    *_, subject = re.finditer(NAME, main)
    if bool(re.fullmatch(PRICE, subject[0])) != (role == "price"):
        return False
    before, after = main[: subject.start()], main[subject.end() :]
    return not (
        re.search(f"{ANOTHER}|{ANOTHER_THAN[role]}|^change |^(?:std|sd) (?:{NAME})", words)
        or re.search(rf"{MEASURE} (?:in|of|on|to)\b|^supply |(?:{NAME}) (?:x|times|and|vs) $", before)
        or re.search(rf"{MEASURE}|{LABEL} *$", after)
        or re.search(rf"\( {MEASURE} *(?:\(|$)", words)
        or (role == "demand" and _counts_no_buyers(words))
    )


def _counts_no_buyers(words: str) -> bool:
    if re.search(_one_of("demand demanded"), words):
        return bool(re.search(rf"(?:\(|\bin|demand) {CURRENCY}", words))
    is_money = re.search(IN_MONEY, words) and not re.search(_one_of("unit quantity qty"), words)
    return bool(is_money or re.search(f"{CURRENCY}|{NOT_SOLD}", words))


def is_price_unit(cell: str) -> bool:
    """`EUR`, `$/night`, `per day`, `[anything in brackets]`, or nothing."""
    if not cell or re.fullmatch(r"-+|[(\[].*[)\]]", cell):
        return True
    return bool((words := _words(cell)) and re.fullmatch(UNIT_OF_PRICE, words))


def suits(role: str, unit: str) -> bool:
    """Whether a column of this role can be in this unit. Sales in dollars are revenue."""
    return holds(role, f"{role} ({unit})")


def names_price(cell: str) -> bool:
    return bool(re.search(PRICE, _words(cell)))


@lru_cache(maxsize=20_000)  # each heading is looked at many times
def _words(heading: str) -> str:
    """In lower case, one space apart, with signs spelt out and `(` for every bracket or comma."""
    text = heading[:500]
    text = "".join(" currency " if unicodedata.category(char) == "Sc" else char for char in text)
    for sign, word in (
        (r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{3})", ""),  # UnitPrice
        (r"(?<![0-9])(?<![0-9] )%", "percent"),  # but not "incl. 20% VAT"
        ("[Δ∆]", "delta"),
        (r"(?i)(?<=price) ?(?:²|\^2)", "squared"),
        ("[*×](?=.*[A-Za-z])", "x"),
        (r"(?<=[a-z])-[Ii]n(?= )", ""),  # "Drop-in price" is no drop in price
        ("/", "per"),
        (r"[()\[\],:]", "("),
    ):
        text = re.sub(sign, f" {word} ", text)
    return " ".join(re.findall(r"[a-z]+|\(", text.lower())).strip("( ")
