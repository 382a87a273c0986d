"""Files that a spreadsheet has open."""

import os

from netnines.model.errors import InputError

_SHARING_VIOLATIONS = (32, 33)  # Windows' error codes


def in_use(file: str, error: OSError, access: int) -> InputError | None:
    """The error to raise if another program, and not a lack of rights, stands in the way.

    Windows reports both as 'Permission denied'. ``access`` is os.R_OK or os.W_OK.
    """
    if not isinstance(error, PermissionError) or not os.path.isfile(file):
        return None
    folder, name = os.path.split(file)
    locks = (os.path.join(folder, each) for each in (f"~${name}", f".~lock.{name}#"))
    if getattr(error, "winerror", None) in _SHARING_VIOLATIONS or any(map(os.path.exists, locks)):
        return InputError("it is open in another program, such as Excel", "Close it there", file)
    if os.name == "nt" and os.access(file, access):
        cause = "access is denied: it may be open in another program, such as Excel"
        return InputError(cause, "Close it there, or check its permissions", file)
    return None


def refuse_lock_file(file: str) -> None:
    name = os.path.basename(file)
    is_excels, is_libreoffices = name.startswith("~$"), name.startswith(".~lock.")
    if is_excels or is_libreoffices:
        real = name[2:] if is_excels else name.removeprefix(".~lock.").removesuffix("#")
        cause = "this is the lock file that a spreadsheet keeps while a workbook is open"
        raise InputError(cause, f"Name the workbook itself, {real!r}", file)
