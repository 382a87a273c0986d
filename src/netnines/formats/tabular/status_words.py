"""Whether an element is there, and the profiles' words for that, by their keys."""

from functools import cache
from typing import Literal

from netnines.formats.profiles import profile

Status = Literal["live", "planned", "out"]


@cache
def status_by_word() -> dict[str, Status]:
    return {word: status for status, words in profile("status")["words"].items() for word in words}


@cache
def flag_headers() -> dict[str, tuple[Status, Status]]:
    """Columns of yes and no, with the status that each stands for."""
    return {
        prefix + key: (flags["yes"], flags["no"])
        for flags in profile("headers")["flags"]
        for key in flags["keys"]
        for prefix in ("", "is")
    }


def status_headers() -> list[str]:
    """All that may head a column of status, the preferred one first."""
    known = profile("headers")
    return [*known["status"], *known["loose_status"], *flag_headers(), *known["counts"]]
