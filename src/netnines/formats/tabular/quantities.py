"""What kind of failure data a header speaks of, whatever its exact words or its language."""

import difflib
import re
from functools import cache, lru_cache
from itertools import chain

from netnines.formats.profiles import pattern, profile, word_set
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.formats.tabular.units import per_period_in
from netnines.model.columns import FAILURE_COLUMNS

WORDING: dict[str, str] = {
    "availability": "the share of the time up",
    "unavailability": "the share of the time down",
    "mtbf_hours": "the time between failures",
    "failures_per_year": "a failure rate",
    "fit": "failures in 10^9 hours",
    "mttr_hours": "the time of one repair",
    "repair_rate": "a repair rate",
    "downtime": "the downtime in some period",
}


_TIME_A_PERIOD = re.compile(r"\b(?:hours|hrs?|min\w*|h) (?:per|y|a\b)")
_PLAINLY_FAILURE_DATA = ("availab", "unavail", "mtbf", "mttf", "mttr", "failure", "fitkm", "fitper")
_OFTEN_MISTYPED = {header_key(field): field for field in FAILURE_COLUMNS if field != "fit"}


@lru_cache(maxsize=1024)
def quantity_named(header: str) -> str | None:
    """The kind of failure data that a header seems to name.

    >>> [quantity_named(h) for h in ("prob_failure", "Perm OutRate", "repair rate", "Fault level")]
    ['unavailability', 'failures_per_year', 'repair_rate', None]
    """
    words = " ".join(header_words(header[:200]))
    if is_harmless(header):
        return None
    signs = profile("quantities")["signs"]
    fitting = (sign for sign in signs if all(_speaks_of(each, words) for each in sign["lists"]))
    found: str | None = next((sign["quantity"] for sign in fitting), None)
    if per_period_in(header):
        if found == "mttr_hours":
            is_a_time = _speaks_of("time", words) or re.search(r"\bhours|\bmin", words)
            return "downtime" if is_a_time else "repair_rate"
        if found in (None, "failures_per_year") and _TIME_A_PERIOD.search(words):
            return "downtime"
    return found or ("availability" if "service level" in words else _mistyped(header))


@lru_cache(maxsize=1024)
def is_harmless(header: str) -> bool:
    """Whether the profile of harmless columns knows every word of a header.

    >>> [*map(is_harmless, ["Fault level (kA)", "r0_ohm_per_km", "Current MTBF", "Total"])]
    [True, True, False, False]
    """
    # In lower case, 'kV' stays one word.
    for spelling in (header[:200], header[:200].lower()):
        words = " ".join(word.rstrip("0123456789") for word in header_words(spelling))
        rest, subjects = _harmless_subjects().subn(" ", words)
        if subjects and word_set("harmless", "beside").issuperset(rest.split()):
            return True
    return False


@cache
def _harmless_subjects() -> re.Pattern[str]:
    subjects = chain.from_iterable(profile("harmless")["subjects"].values())
    return re.compile(rf"\b(?:{'|'.join(sorted(subjects, key=len, reverse=True))})\b")


def _speaks_of(subject: str, words: str) -> bool:
    return bool(pattern("quantities", subject).search(words))


def is_plainly_failure_data(header: str) -> bool:
    """Whether a header has one of our own names in it, or all but spells one."""
    key = header_key(header)
    is_plain = any(word in key for word in _PLAINLY_FAILURE_DATA) or bool(_mistyped(header))
    return is_plain and not any(map(is_harmless, header_words(header[:200])))


def _mistyped(header: str) -> str | None:
    close = difflib.get_close_matches(header_key(header)[:40], _OFTEN_MISTYPED, n=1, cutoff=0.8)
    return _OFTEN_MISTYPED[close[0]] if close else None
