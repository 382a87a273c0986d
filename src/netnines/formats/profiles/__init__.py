"""What we know of other tools and languages, as data. A file is read when it is first needed."""

import re
from functools import cache
from pathlib import Path
from typing import Any


@cache
def profile(name: str) -> dict[str, Any]:
    """The TOML file of this name, in this folder."""
    import tomllib

    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


@cache
def word_set(name: str, key: str) -> frozenset[str]:
    return frozenset(profile(name)[key])


@cache
def pattern(name: str, key: str) -> re.Pattern[str]:
    """What fits any one of a list of regular expressions."""
    return re.compile("|".join(profile(name)[key]))
