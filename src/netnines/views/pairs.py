from dataclasses import replace

from netnines.model.errors import counted
from netnines.results.pairs import Pairs
from netnines.views.view import Draft, View


def view(result: Pairs, draft: Draft) -> View:
    pairs = replace(draft.take("pairs"), ranked_by="unavailability")
    return View("Pairs", f"{counted(len(result.pairs), 'pair')}, worst first", [pairs])
