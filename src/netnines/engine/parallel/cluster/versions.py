"""Whether a cluster runs what this machine runs."""

import hashlib
import logging
import pkgutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from netnines.engine.parallel.cluster.pool import refusal
from netnines.model.errors import printable, some
from netnines.model.version import __version__

_VERSION, _BUILD, _DASK = "netnines:__version__", f"{__name__}:BUILD", "distributed:__version__"
Answers = Mapping[str, Mapping[str, object]]


def _digest_of_source() -> str:
    digest, package = hashlib.sha256(), Path(__file__).parents[3]
    for name in sorted(file.relative_to(package).as_posix() for file in package.rglob("*.py")):
        digest.update((package / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


BUILD = _digest_of_source()
"""Tells apart two installs from a repository that have one version number."""


def versions_on(client: Any) -> Answers:
    """For each question, what each worker and the scheduler answer, or the error that they met."""
    answers = {}
    for name in (_VERSION, _BUILD, _DASK):
        # A function of the standard library, so that asking needs no netnines on the other side.
        workers = client.run(pkgutil.resolve_name, name, on_error="return")
        answers[name] = found = {f"worker {address}": each for address, each in workers.items()}
        try:
            found["the scheduler"] = client.run_on_scheduler(pkgutil.resolve_name, name)
        except (ImportError, AttributeError) as error:
            found["the scheduler"] = error
    return answers


def require_same_versions(answers: Answers) -> None:
    """Refuse another netnines, whose figures could differ; warn of another Dask, which may fail."""
    version = __version__
    remedy = f"Install netnines {version} there, from the same source as here, and restart Dask"
    if without := _lacking(answers[_VERSION]):
        raise refusal(f"netnines is not installed on {some(without, 3)}", remedy)
    if others := _differing(answers, _VERSION):
        raise refusal(f"this is netnines {version}, but {_have(others)}", remedy)
    if builds := [*_lacking(answers[_BUILD]), *_differing(answers, _BUILD)]:
        cause = f"another build of netnines {version} runs on {some(builds, 3)}"
        raise refusal(cause, remedy)
    if others := _differing(answers, _DASK):
        logging.getLogger("netnines").warning(
            "warning: this is Dask %s, but %s. If tasks fail, install one version everywhere.",
            pkgutil.resolve_name(_DASK),
            printable(_have(others)),
        )


def _lacking(found: Mapping[str, object]) -> list[str]:
    return [who for who, each in found.items() if isinstance(each, ImportError | AttributeError)]


def _differing(answers: Answers, name: str) -> dict[str, str]:
    # A worker that has just died answers with another error; the scheduler will drop it.
    here = pkgutil.resolve_name(name)
    return {who: x for who, x in answers[name].items() if isinstance(x, str) and x != here}


def _have(versions: Mapping[str, str]) -> str:
    return some([f"{who} has {version}" for who, version in versions.items()], 3)
