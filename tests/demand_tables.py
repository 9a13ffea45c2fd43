"""Seeded demand files whose right columns and rows are known, saved in the ways that people save them."""

import csv
import io
import random
from fractions import Fraction
from typing import NamedTuple


def each(headings):
    return [heading for line in headings.strip().splitlines() for heading in line.strip().split("|")]


PRICES = each("""
    Price|PRICE|Prices|Ticket price|Unit price|UnitPrice|unit_price|UNITPRICE|Fare|Air fare (USD)|Price ($)
    Price [€/night]|price_eur|priceUSD|Price per unit|Per-night price|Sales price|Selling price|List price
    Price of apples|Price, EUR|Avg. price|Price (incl. 20% VAT)|Price excl. tax|Price after discount
    Discounted price|Net price|Our price|Own price|On-demand price|Walk-in price|Price point|P (price)
    Oil change price|Ride share price|Business class fare|Return fare|Price per share|Price 2025|Price (x1000)
    Price (incl. shipping cost)|Standard room price|Off-peak price|Price per booking|New price|Drop-in price
    Low-cost fare|Price for group|Price net of commission|Price (per class)|Rental price/day|Spot price ($/h)
    Precio / Price|Prezzo/Price|Price / Prijs|Price (Preis)|Cena - Price|Цена / Price|价格 Price|Preço (price)
    Price (tax included)|Price + tax|Price, fee included|Total price per stay|Price Old Town
    Price (no discount)|Price zone 2|Price night shift|Price, first class|Price sold|Log cabin price
    Excess baggage price|Price with commission|Price mid range|Price credit rating report
""")
DEMANDS = each("""
    Demand|Weekly demand|Quantity|Quantity demanded|QuantityDemanded|Qty|Qty.|qty_sold|Units sold|UnitsSold
    Sales|Unit sales|Weekly sales|Sales (units)|Sales volume|Bookings|Number of bookings|Bookings/day|# sold
    Demand (units per week)|Demand at this price|Tickets sold|Total demand|Expected demand|Demand forecast
    Demand rate|demand_per_day|Demand for rooms|Q (demand)|Bike share demand|Demand (pounds)|Demand value
    Order quantity|Demand in region|Sales per week|Demand (x1000)|Walk-in demand|Demand (kWh)|Demand 2025
    Demand for logs|Demand for yoga class|Net units sold|Demand for Euro pallets|Demanda / Demand
    Demande/Demand|Menge / Quantity|Vraag (demand)|Спрос / Demand|需求 Demand|Buchungen/Bookings|Demand zone 2
    Demand (met and unmet)|Sold + lost demand|Demand incl. lost sales|Demand day shift|Demand economy class
    Old Town demand|Demand (no competitor)|Demand in euro area|Demand peak period|Bookings this period
    Demand (Dollar Store)|Demand (served & lost)|Demand without rival
""")
# Read only if nothing else names the role, and then with a warning.
RELATED = each("""
    Competitor price|Competitor's price|competitor_price|CompPrice|Price (competitor)|Price of rival
    Price at competitor|Excess demand|Demand (excess)|Unmet demand|Lost sales|Cumulative sales|Price %
    Demand (%)|Price index|Price (index)|Share of demand|Lagged price|Rival fare|Previous price|Cost price
    Gross bookings|Fare class|Inverse demand|Demand at competitor price|Price of substitute|Price ceiling
    Cancelled bookings|Prior year demand|Demand forecast error|Competitor Acme demand|Demand-supply gap
""")
OTHER_QUANTITIES = each("""
    Price elasticity|Elasticity of Demand|Price elasticity of demand|Demand elasticity|Quantity supplied
    Supply quantity|Quantity in stock|Quantity on hand|Price change|Change in price|change_price|Δ price
    % change in demand|Demand growth|log_price|ln(demand)|Price^2|Price vs demand|Price sensitivity|Price ID
    Price x Quantity|Price*Demand|Sales ($)|Sales in EUR|Sales revenue|Sales amount|Net sales|Sales tax
    Sales target|Sales rank|Sales date|Demand std dev|Price difference|Price ratio|Visitors at this price
    Tickets not sold|Price²|Demand ($)|Demand in EUR|Price change (%)
""")
UNNAMED = each("Units|Temperature|Staff|Lager|Température|Descuento|Visitors|在庫")
REVENUES = each(
    "Revenue|Sales|Umsatz|Chiffre d'affaires|Ventas / Sales|Weekly sales|Total price|Takings|売上"
)
TOTALS = each("Total|TOTAL|Grand total|Total 2025|Sum|Summe|Gesamt|Totale|Somme|Totaal|Итого|合計|All|")
AVERAGES = each("Average|Mean|Avg.|Mittelwert|Moyenne|Promedio|平均")
KEYS = {
    "Week": lambda n: str(n + 1),
    "Datum": lambda n: f"{n + 1:02}.03.2025",
    "Date": lambda n: f"2025-03-{n + 1:02}",
    "Season": lambda n: ["Win", "Spr", "Sum", "Aut"][n % 4],
    "Level": lambda n: ["Low", "Average", "High", "Peak"][n % 4],
    "Tienda": lambda n: "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[n],
}


class Generated(NamedTuple):
    data: bytes
    price_column: str
    demand_column: str
    prices: list[Fraction]
    demand: list[Fraction]
    fit: bool


def generated(seed):
    """Return a file with its right reading. Some are straight lines, and some noisy records to be fitted."""
    rng = random.Random(seed)
    prices, demand, fit = _points(rng)
    price, sold = rng.choice(PRICES), rng.choice(DEMANDS)
    columns = {price: prices, sold: demand}
    for heading in rng.sample(RELATED + OTHER_QUANTITIES + UNNAMED, rng.randint(0, 3)):
        columns[heading] = [Fraction(rng.randint(1, 60)) for _ in prices]
    if rng.random() < 0.4:
        places = rng.choice([0, 2])
        revenue = [round(p * d, places) for p, d in zip(prices, demand, strict=True)]
        columns.setdefault(rng.choice(REVENUES), revenue)
    header = rng.sample(list(columns), len(columns))
    rows = [list(row) for row in zip(*map(columns.get, header), strict=True)]
    if rng.random() < 0.7:
        key = rng.choice(list(KEYS))
        summaries = _summaries(rng, rows, header.index(price), header.index(sold))
        header, rows = [key, *header], [[KEYS[key](n), *row] for n, row in enumerate(rows)] + summaries
    return Generated(_saved(rng, header, rows), price, sold, prices, demand, fit)


def _points(rng):
    count, shape = rng.choice([3, 3, 4, 4, 5, 7, 12]), rng.choice(["line", "curve", "curve", "records"])
    if shape == "line":
        step, fall, last = rng.choice([1, 5, 10]), rng.randint(1, 9), rng.randint(0, 5)
        points = [(Fraction(step * (n + 2)), Fraction(last + fall * (count - 1 - n))) for n in range(count)]
    else:
        cents, scale = rng.choice([0, Fraction(1, 2), Fraction(99, 100)]), rng.choice([1, 1, 10])
        prices = sorted(p + cents + Fraction(0) for p in rng.sample(range(3, 200), count))
        levels = sorted(rng.sample(range(1, rng.choice([15, 90, 900])), count), reverse=True)
        if shape == "records":
            levels = [max(level + rng.randint(-4, 4), 1) for level in levels]
        points = [(p, Fraction(d, scale)) for p, d in zip(prices, levels, strict=True)]
    if shape == "records" or rng.random() < 0.3:
        rng.shuffle(points)
    return [p for p, _ in points], [d for _, d in points], shape == "records" or rng.random() < 0.2


def _summaries(rng, rows, price, sold):
    sums = [sum(column) for column in zip(*rows, strict=True)]
    means = [round(total / len(rows), 2) for total in sums]
    weighted = round(sum(row[price] * row[sold] for row in rows) / sums[sold], 2)
    total = [*sums[:price], rng.choice(["", sums[price], means[price], weighted]), *sums[price + 1 :]]
    total, mean = [rng.choice(TOTALS), *total], [rng.choice(AVERAGES), *means]
    return rng.choice([[], [], [], [total], [total], [mean], [total, mean], [mean, total]])


def _saved(rng, header, rows):
    delimiter = rng.choice(",,;\t")
    mark = "," if delimiter == ";" or rng.random() < 0.1 else "."
    pattern = rng.choice(["{:.10g}", "{:.10g}", "{:.2f}", "{:,.2f}"])
    marks = str.maketrans(".,", ",." if mark == "," else ".,")

    def written(cell):
        return cell if isinstance(cell, str) else pattern.format(float(cell)).translate(marks)

    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=delimiter, lineterminator=rng.choice(["\n", "\r\n"]), quoting=quoting)
    above = rng.choice([[], [], [["Price and demand, 2025"], []], [["Export", "24.12.2025"]]])
    below = rng.choice([[], [], [], [[""] * len(header)], [[], ["Source: till records 2025"]]])
    writer.writerows([*above, header, *([written(cell) for cell in row] for row in rows), *below])
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
