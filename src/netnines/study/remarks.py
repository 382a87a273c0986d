"""What the steps of a study have to tell the user."""

from dataclasses import dataclass, field

from netnines.model.remarks import WarningText


@dataclass
class Remarks:
    """Sentences in the order of the steps, each once."""

    assumptions: list[str] = field(default_factory=list)

    def assume(self, *sentences: str) -> None:
        self.assumptions += [
            each
            for each in sentences
            if each not in self.assumptions or not getattr(each, "message", "-")
        ]

    def warn(self, sentence: str) -> None:
        self.assume(WarningText(sentence))
