from dataclasses import replace

from netnines.results.init import NewStudy
from netnines.views.view import Draft, View


def view(result: NewStudy, draft: Draft) -> View:
    wrote = f"Wrote {result.output}. Give it to any command in place of the network."
    columns = replace(draft.take("columns"), is_whole=True)
    return View("A new study", parts=[columns, [wrote]], has_figures=False)
