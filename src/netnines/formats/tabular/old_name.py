"""TRANSITIONAL: goes once all say ``remarks``."""

from typing import Any


class OldName:
    remarks: Any

    @property
    def assumptions(self) -> list[Any]:
        return self.remarks  # type: ignore[no-any-return]

    @assumptions.setter
    def assumptions(self, remarks: list[Any]) -> None:
        self.remarks = remarks
