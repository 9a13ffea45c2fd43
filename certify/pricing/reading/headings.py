"""Ranks a column by what its heading says: how likely it is to hold the price, or the demand.

A heading must have one of the usual names. Its other words can only lower its rank, and how far depends
on where they stand. "Price change" is another quantity, "Price oil change" is slightly doubtful, and "Oil
change price" is an ordinary price. The ranks are those of `Standing`; `columns.py` then consults the numbers.
"""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple


class Standing(IntEnum):
    """How well a heading fits its role, from best to worst."""

    EXACT = 0  # "price"
    BARE = 1  # "Price ($)"
    ORDINARY = 2  # "Ticket price", "Fare"
    MARKED = 3  # "Total price", "Demand night shift": a word here often names something else
    RELATED = 4  # "Cost price", "Demand index": that word describes the name itself
    PART = 5  # "Unmet demand", "Competitor price": only a part of it, or somebody else's
    RULED_OUT = 6  # "Price elasticity", "Sales ($)": plainly another quantity


class Word(IntEnum):
    """Which name a heading uses, from best to worst."""

    OWN = 0  # "price" or "demand"
    DEMANDED = 1
    SYNONYM = 2  # "fare", "bookings" and so on


class Rank(NamedTuple):
    """A smaller rank is a likelier column."""

    standing: Standing
    word: Word


def _one_of(words: str) -> str:
    """Return a pattern for any of these words, or its plural."""
    return rf"\b(?:{'|'.join(words.split())})s?\b"


PRICE = _one_of("price fare airfare unitprice")
DEMAND = _one_of("demand demanded quantity quantities qty sold unitssold sales bookings")
NAME = f"{PRICE}|{DEMAND}"

CURRENCY = _one_of("""
    currency dollar euro cent pence yen yuan rupee franc peso krona kronor krone kroner usd eur gbp jpy cny
    rmb inr chf cad aud nzd sek nok dkk pln czk huf brl mxn zar krw sgd hkd aed
""")
# These lower a heading's rank wherever they stand: "Competitor price", "Demand (excess)".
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

# Of the words above, these name a quantity that is neither a price nor a count of buyers.
DERIVED = _one_of(r"""
    elast\w* change increase decrease growth delta diff difference gap ratio slope sensitivity volatility log
    ln logarithm sqrt squared variance stdev stddev std sd dev deviation error rank id code date revenue
    turnover profit margin markup
""")
# These name a part of the demand, or somebody else's figures. The first kind has no other meaning.
ALWAYS_PART = _one_of("competitor rival opponent unmet unserved unsatisfied unfilled unfulfilled cumulative")
PART = _one_of("comp competing their excess lost missed cum ytd cancell?ed returned refunded")
# What may stand between a name and a word that describes it: "Prior year demand", "Price of substitute".
LINK = _one_of(
    "[a-z] the of in on at for from to total avg average unit da(?:y|ily) (?:week|month|year)(?:ly)?"
)
# A word that is denied or added describes nothing: "no competition", "sold + lost", "tax incl.".
DENIED_OR_ADDED = r"\b(?:no|non|without) \w+|\w+ (?:and|plus) \w+|\w+ (?:in|ex)cl(?:uded|usive)?(?=$| \()"


@lru_cache(maxsize=40_000)  # each heading is looked at many times
def rank(role: str, heading: str) -> Rank | None:
    """Rank a heading for the role `price` or `demand`. Return None if it has no name for that role."""
    if heading.casefold() == role:
        return Rank(Standing.EXACT, Word.OWN)
    if not re.search("[A-Za-z]{3}", heading):
        return None
    all_words = _words(heading)
    words = " ".join(re.sub(ASIDE, "", all_words).split())
    has_own = re.search(_one_of(role), all_words)
    word = Word.OWN if has_own else Word.DEMANDED if "demanded" in all_words else Word.SYNONYM
    if not (first := re.search(NAME, words)):
        return None
    # The subject is the last name before any qualifier: "Sales price per booking" is a price.
    qualifier = QUALIFIER.search(words, first.end())
    main = words[: qualifier.start()] if qualifier else words
    *_, subject = re.finditer(NAME, main)
    if bool(re.fullmatch(PRICE, subject[0])) != (role == "price"):
        is_named = re.search(_one_of(role), words)  # "Price high demand" may yet be a price
        return Rank(max(Standing.PART, _lowered(role, words, word)), word) if is_named else None
    if _is_marked(role, words, main[: subject.start()], main[subject.end() :]):
        numbered = " n" if heading.rstrip(") ")[-1].isdigit() else ""  # "Price zone 2" is no list of zones
        return Rank(_lowered(role, _without_additions(all_words) + numbered, word), word)
    return Rank(Standing.BARE if is_only(role, heading) else Standing.ORDINARY, word)


def _without_additions(words: str) -> str:
    """Remove what the figure is said to include or to lack, but never the name itself."""

    def names_in(found: re.Match[str]) -> str:
        return " ".join(re.findall(NAME, found[0])) if re.search(f"{PRICE}|demand", found[0]) else "some"

    return " ".join(re.sub(ASIDE, "", re.sub(DENIED_OR_ADDED, names_in, words)).split())


def _is_marked(role: str, words: str, before: str, after: str) -> bool:
    """Return True if any word casts doubt on the name. `before` and `after` are the words around it."""
    return bool(
        re.search(f"{ANOTHER}|{ANOTHER_THAN[role]}|^change |^(?:std|sd) (?:{NAME})", words)
        or re.search(rf"{MEASURE} (?:in|of|on|to)\b|^supply |(?:{NAME}) (?:x|times|and|vs) $", before)
        or re.search(rf"{MEASURE}|{LABEL} *$", after)
        or re.search(rf"\( {MEASURE} *(?:\(|$)", words)
        or (role == "demand" and _counts_no_buyers(words))
    )


def _lowered(role: str, words: str, word: Word) -> Standing:
    """Return the standing of a marked heading, from how directly the doubtful word describes the name."""
    name = f"(?:{NAME})"
    ending = rf"(?: {LINK})*(?:$| \(| (?:per|percent|pct|currency|vs|to|from|of)\b)"

    def describes(word: str) -> bool:
        link = rf"(?: {LINK}| \(){{0,4}}"
        return bool(re.search(rf"(?:{word}){link} {name}|{name}{link} (?:{word}){ending}", words))

    def measures(word: str) -> bool:
        after = rf"{name}(?: \(| percent| std)* {word}{ending}"
        return bool(re.search(rf"{after}|{word} (?:in|of) (?:\w+ )?{name}|^{word}(?: \()? {name}", words))

    if measures(DERIVED) or re.search(rf"elasticit|{name} (?:x|times|vs) {name}", words):
        return Standing.RULED_OUT
    if role == "demand":
        is_money = re.search(rf"{CURRENCY}(?: (?:k|m|thousands?|millions?))?{ending}", words)
        if is_money and (word != Word.OWN or describes(CURRENCY)):
            return Standing.RULED_OUT
        no_count = f"{NOT_SOLD}|{_one_of('supply supplied produced stocked available remaining unsold tax')}"
        if word == Word.SYNONYM and (describes(no_count) or ("sales" in words and describes(IN_MONEY))):
            return Standing.RULED_OUT
    if re.search(ALWAYS_PART, words) or describes(PART):
        return Standing.PART
    is_related = (
        describes(rf"{ANOTHER}|(?!total|extended){ANOTHER_THAN[role]}")
        or measures(MEASURE)
        or re.search(rf"{name} (?:\w+ )+{DERIVED}(?: n)?$|{name} {LABEL}$", words)
        or (role == "demand" and word == Word.SYNONYM and _counts_no_buyers(words))
    )
    return Standing.RELATED if is_related else Standing.MARKED


def is_only(name: str, heading: str) -> bool:
    """Return True if the heading is this name, with at most signs and numbers beside it."""
    return re.sub(r"currency|[ (]", "", _words(heading)) == name


def _counts_no_buyers(words: str) -> bool:
    if re.search(_one_of("demand demanded"), words):
        return bool(re.search(rf"(?:\(|\bin|demand) {CURRENCY}", words))
    is_money = re.search(IN_MONEY, words) and not re.search(_one_of("unit quantity qty"), words)
    return bool(is_money or re.search(f"{CURRENCY}|{NOT_SOLD}", words))


def is_price_unit(cell: str) -> bool:
    """Return True for `EUR`, `$/night`, `per day`, anything in brackets, or an empty cell."""
    if not cell or re.fullmatch(r"-+|[(\[].*[)\]]", cell):
        return True
    return bool((words := _words(cell)) and re.fullmatch(UNIT_OF_PRICE, words))


def suits(role: str, unit: str) -> bool:
    """Return True if a column of this role can be in this unit. Demand cannot be in dollars, for example."""
    return plainly_names(role, f"{role} ({unit})")


def plainly_names(role: str, heading: str) -> bool:
    found = rank(role, heading)
    return found is not None and found.standing <= Standing.MARKED


def names_price(cell: str) -> bool:
    return bool(re.search(PRICE, _words(cell)))


@lru_cache(maxsize=20_000)
def _words(heading: str) -> str:
    """Return the words in lower case, with signs spelt out and `(` for every bracket or comma."""
    text = heading[:500]
    text = "".join(" currency " if unicodedata.category(char) == "Sc" else char for char in text)
    for sign, word in (
        (r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{3})", ""),  # UnitPrice
        (r"(?<![0-9])(?<![0-9] )%", "percent"),  # but not "incl. 20% VAT"
        ("[Δ∆]", "delta"),
        (r"(?i)(?<=price) ?(?:²|\^2)", "squared"),
        ("[*×](?=.*[A-Za-z])", "x"),
        (r"(?<=[a-z])-[Ii]n(?= )", ""),  # "Drop-in price" is no drop in price
        (r"(?i)(?<=price)[ _]sold", ""),  # the price at which it was sold
        (r"(?<=[A-Za-z ])[+&](?= ?[A-Za-z])", "and"),
        ("/", "per"),
        (r"[()\[\],:]", "("),
    ):
        text = re.sub(sign, f" {word} ", text)
    words = " ".join(re.findall(r"[a-z]+|\(", text.lower())).strip("( ")
    # A slash before the first name parts two languages, as in "Prix/Price".
    first = re.search(NAME, words)
    if first and "/" in heading and words[: first.start()].endswith("per "):
        return f"{words[: first.start() - 4]}{words[first.start() :]}"
    return words
