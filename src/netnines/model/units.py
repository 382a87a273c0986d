"""The spellings of units, in lower case with no punctuation, and their factors."""

from netnines.model.failure import HOURS_PER_YEAR

PERCENT = 0.01


def scaled(*spellings: tuple[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in spellings for word in words.split()}


HOURS = scaled(
    ("h hr hrs hour hours std stunde stunden heure heures hora horas", 1.0),
    ("ore uur uren timer timmar godz ч час 時間 小时 시간", 1.0),
    ("kh khr khrs khours", 1000.0),
    ("s sec secs seconds", 1 / 3600),
    ("min mins minute minutes minuten minutos minuti мин 分 分钟 분", 1 / 60),
    ("d day days tage jour jours dias giorni dagen dager dagar døgn dni сут 日 天 일", 24.0),
    ("wk wks week weeks wochen semaines semanas", 168.0),
    ("mo month months monate mois meses", HOURS_PER_YEAR / 12),
    ("y yr yrs year years jahr jahre ans ano anos anno anni jaar год лет 年", HOURS_PER_YEAR),
    ("ar rok lata annees vuosi 년", HOURS_PER_YEAR),
)
PERIODS = {word: hours for word, hours in HOURS.items() if hours >= 1 and word[0] != "k"} | scaled(
    ("a an annum", HOURS_PER_YEAR),
    ("quarter qtr quartal trimestre", HOURS_PER_YEAR / 4),
    ("decade", HOURS_PER_YEAR * 10),
    ("century", HOURS_PER_YEAR * 100),
)
"""The hours in what a rate may be for."""
KM = scaled(
    ("km kms kilometre kilometres kilometer kilometers км 公里 千米", 1.0),
    ("m metre metres meter meters metros metri м 米", 1e-3),
    ("cm centimetre centimetres centimeter centimeters zentimeter", 1e-5),
    ("inch inches in", 0.0000254),
    ("mi mile miles", 1.609344),
    ("nm nmi", 1.852),
    ("ft foot feet", 0.0003048),
    ("yd yard yards", 0.0009144),
    ("kft", 0.3048),
)
PER_YEAR = scaled(
    ("peryear peryr year yr 1year 1yr 1a perannum ayear", 1.0),
    ("permonth month", 12.0),
    ("perweek week", HOURS_PER_YEAR / 168),
    ("perday day", HOURS_PER_YEAR / 24),
    ("perhour perhr hour 1h 1hr 1hour", HOURS_PER_YEAR),
)
SHARE = scaled(("percent pct percentage", PERCENT), ("fraction", 1.0))
DEGREES = scaled(("deg degrees", 1.0))
MONEY = scaled(("eur usd gbp jpy chf keur kusd", 1.0))
CAPACITY = scaled(("mbps gbps mbits gbits mw", 1.0))
MILLISECONDS = scaled(("ms msec milliseconds", 1.0), ("us μs microseconds", 1e-3), ("s", 1e3))
BIT_RATE_NAMES = {1.0: "bit/s", 1e3: "kbit/s", 1e6: "Mbit/s", 1e9: "Gbit/s", 1e12: "Tbit/s"}
BITS_IN = {name: bits for bits, name in BIT_RATE_NAMES.items()}
BIT_RATE = scaled(
    ("bps bits", 1.0),
    *(
        (" ".join(prefix + end for end in ("", "b", "bs", "bps", "bit", "bits")), 1e3**power)
        for power, prefix in enumerate("kmgt", 1)
    ),
    ("ge gbe gig gige", 1e9),
)
