"""How a test provokes one remark, or one refusal that has fixes."""

from dataclasses import dataclass, field


@dataclass
class Case:
    """``netnines.<function>(first file, *arguments, **options)``, in a folder with the ``files``.

    ``files`` is the text of links.csv, or a dict of names with their text, their bytes, or a
    function that gives one of those. ``function`` may also be a function of its own, which takes
    the same arguments.
    """

    code: str
    files: object
    options: dict = field(default_factory=dict)
    function: object = "analyze"
    arguments: tuple = ()
