"""Which service a question is about, and that service from the inputs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.formats.files.text import files_opened_once, is_file, load
from netnines.formats.sources import as_network
from netnines.formats.tabular.settings import TABLE_OPTIONS
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.model.options.declaration import declared
from netnines.model.options.services import INPUTS, ServiceOptions
from netnines.model.options.shared import ReadingOptions
from netnines.model.remarks import Remark, assumption, refuse_if_strict, warning
from netnines.model.text import Text, Words, fix, joined, option
from netnines.services.connectivity import Connectivity
from netnines.services.service import Service

_UNANSWERED = {
    ("sla", "traffic"): "Use netnines traffic for the long-run figures",
    (
        "design",
        "routes",
    ): "New links do not move fixed routes; find better ones with netnines protect",
}
_MISSING = {
    "customers": ("a source", "Name the nodes that feed the sites with " + option("source")),
    "traffic": ("demands", "Give " + option("demands") + " or " + option("service", "traffic")),
    "routes": ("routes", "Give " + option("routes", "FILE")),
}
_DEFAULTS = {name: each.default for name, each in declared(ServiceOptions).items()}
_DEFAULTS["terminals"] = None
_TABLES = ("demands", "routes", "elements")
_FOR_NETWORK = declared(ReadingOptions).keys() - {*TABLE_OPTIONS, "keep_twins"}


def service_name(options: Mapping[str, Any]) -> str:
    """The one that is named, or else the last whose input is given."""
    if (named := options.get("service")) is not None:
        return str(named)
    given = _services_given(options)
    return given[-1] if given else Connectivity.name


def is_answered(question: str, service: str) -> bool:
    return (question, service) not in _UNANSWERED


@files_opened_once()
def read_inputs(
    source: object, options: Mapping[str, Any], question: str
) -> tuple[Network, dict[str, Any]]:
    """The network, and the options for ``service_for``. An unanswered question is refused."""
    name = service_name(options)
    if not is_answered(question, name):
        cause = f"{question} is not answered for the service {name}"
        remedy: Words = _UNANSWERED[question, name]
        if others := [each for each in _services_given(options) if is_answered(question, each)]:
            remedy += ", or ask about another service with " + _fixes(others)
        raise InputError(cause, remedy, code="unanswered-service")
    _require_inputs(name, options)
    if name not in ("traffic", "routes"):
        return as_network(source, options), dict(options)
    own_columns, network_columns = _split_columns(name, options.get("column"), source)
    reading = {**options, "column": network_columns or None}
    if isinstance(source, Network):  # these are then for the service's tables alone
        reading |= dict.fromkeys(TABLE_OPTIONS)
    network = as_network(source, reading)
    asked = {keyword: value for keyword, value in options.items() if keyword not in _FOR_NETWORK}
    for keyword in _TABLES:
        if keyword in INPUTS[name] and is_file(table := asked.get(keyword)):
            asked[keyword] = load(table)  # type: ignore[arg-type]
    return network, asked | {"column": own_columns}


def service_for(network: Network, options: Mapping[str, Any], **how: bool) -> Service:
    """From what ``read_inputs`` gives. ``how`` is for ``prepare``."""
    name = service_name(options)
    unused = [keyword for keyword in _given(options) if keyword not in (*INPUTS[name], "service")]
    if name == "traffic" and options.get("perfect_terminals"):
        unused.append("perfect_terminals")
    own = {keyword: value for keyword, value in options.items() if keyword not in unused}
    service: Service
    # Connectivity alone starts without NumPy.
    if name == "customers":
        from netnines.services.customers import Customers

        service = Customers.of(network, own, **how)
    elif name == "traffic":
        from netnines.services.traffic import Demands

        service = Demands.of(network, own, **how | {"counts_devices": False})
    elif name == "routes":
        from netnines.services.routes import Routes

        service = Routes.of(network, own)
    else:
        service = Connectivity.of(network, own, **how)
    if service.study.devices:
        from netnines.services.switched import Switched

        service = Switched.of(service)
    if unused:
        service = replace(service, remarks=[*service.remarks, _unused(unused, service, options)])
    refuse_if_strict(service.remarks, options, network.file)
    return service


def _services_given(options: Mapping[str, Any]) -> list[str]:
    return [name for name, (main, *_) in INPUTS.items() if options.get(main) is not None]


def _fixes(services: list[str]) -> Text:
    return joined(" or ", [fix(service=each) for each in services])


def _given(options: Mapping[str, Any]) -> list[str]:
    """The services' keywords that are not at their defaults."""
    return [
        keyword
        for keyword, default in _DEFAULTS.items()
        if (value := options.get(keyword)) is not None and value is not False
        if default is None or value != default
    ]


def _require_inputs(name: str, options: Mapping[str, Any]) -> None:
    """A named service needs its input. With none named, so does an option that goes with one."""
    given = _given(options)
    for other, (needs, remedy) in _MISSING.items():
        main, *companions = INPUTS[other]
        if main in given:
            continue
        if name == other and name != "traffic":  # a network may bring its own demands
            cause = option("service", name) + f" needs {needs}"
            raise InputError(cause, remedy, code="missing-input")
        idle = [each for each in given if each in companions and each != "terminals"]
        if idle and options.get("service") is None:
            raise InputError(option(idle[0]) + f" needs {needs}", remedy, code="missing-input")


def _split_columns(name: str, column: Any, source: object) -> tuple[list[str], list[str]]:
    """The ``column`` entries for the service's own tables, and those for the network."""
    if name == "traffic":
        from netnines.study.traffic import demands

        return demands.split_columns(column)
    from netnines.study.routing import records

    return records.split_columns(column, not isinstance(source, Network))


def _unused(keywords: list[str], service: Service, options: Mapping[str, Any]) -> Remark:
    said = f"The figures are for the service {service.name}, which does not use "
    words = said + joined(" or ", map(option, keywords)) + "."
    if options.get("service") is not None:
        return assumption("unused-input", words)
    words += " Leave that out, or say which service is meant: "
    given = _services_given(options) or [service.name]
    return warning("service-not-named", words + _fixes(given[::-1]) + ".")
