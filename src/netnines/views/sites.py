from dataclasses import replace

from netnines.results import wording
from netnines.results.sites import Sites
from netnines.views.common import are_weighted, each_site_needs
from netnines.views.view import Draft, View


def view(result: Sites, draft: Draft) -> View:
    sites = replace(
        draft.take("sites").with_last("customers", "customer_minutes_per_year"),
        ranked_by="unavailability",
        tag=lambda site: "source" if site.id in result.sources else "",
    )
    if not are_weighted(site.customers for site in result.sites):
        sites = sites.retitled(customers="", customer_minutes_per_year="")
    sizes = draft.take("sizes").with_last("outages_per_year")
    summary = [
        f"{draft.label('node', worst.id)} is worst served: it is cut off for "
        f"{wording.minutes(worst.downtime_minutes_per_year)} a year."
        for worst in result.sites[:1]
        if worst.unavailability.lower
    ]
    return View(
        "Sites",
        each_site_needs(result.sources),
        [sites, ["No customer is ever cut off."] if result.sizes == [] else sizes],
        summary,
    )
