"""The words and buttons that the app makes of remarks."""

import json
import runpy
from pathlib import Path

import pytest

import netnines
from netnines.app.edits import edited
from netnines.app.messages import remark_messages
from netnines.app.scenario import Scenario
from netnines.app.workspace import Workspace
from netnines.model.errors import InputError
from netnines.model.options.declaration import declared
from netnines.model.remarks import warning
from netnines.model.text import fix, option


def labels(message, kind):
    return [part["label"] for part in message if isinstance(part, dict) and kind in part]


def figures(work):
    return work.ask("what-if").next().result()["figures"]


def test_a_fix_has_one_button_and_an_option_leads_to_its_control():
    read = fix(column={"mttr_hours": "Restore (min)"})
    first = warning("a", "Read it with " + read + ", or give " + option("repair_hours") + ".")
    second = warning("b", read + " or " + fix(time_limit=9) + " or " + fix(undirected=True))
    one, other = remark_messages([first, second], {"undirected": True})["warnings"]
    assert one[0] == "Read it with “Restore (min)” as repair time, or give "
    assert labels(one, "control") == ["“Repair hours”"]
    assert labels(one, "edit") == ["Read “Restore (min)” as repair time", "Accept"]
    # Its fixes are offered already, have no control, or are in force.
    assert labels(other, "edit") == ["Accept"]


def test_a_name_that_looks_like_a_flag_stays_a_name():
    said = "Link a --snap-metres 5 is odd."
    assert remark_messages([warning("a", said)], {})["warnings"][0][0] == said


def test_no_warning_is_dropped_for_being_many():
    shown = remark_messages([warning("a", f"Row {n}.") for n in range(300)], {})["warnings"]
    assert len(shown) == 300
    assert [x for each in shown for x in labels(each, "edit")] == ["Accept all 300 of this kind"]


CASES = [
    pytest.param(case, id=case.code)
    for file in sorted(Path(__file__).parents[1].glob("remarks/cases_*.py"))
    for case in runpy.run_path(str(file))["CASES"]
    if case.function in ("analyze", "read")
    and not case.arguments
    and case.options.keys() <= declared(netnines.serve).keys() - {"strict", "down", "add"}
]


def messages(work):
    if problem := work.described()["network"]["problem"]:
        return [problem]
    shown = figures(work)
    return [shown["error"]] if "error" in shown else shown["warnings"] + shown["assumptions"]


@pytest.mark.parametrize("case", CASES)
def test_each_button_ends_its_message(case, save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = case.files if isinstance(case.files, dict) else {"links.csv": case.files}
    for name, content in files.items():
        save(content() if callable(content) else content, name)
    with Workspace(next(iter(files)), case.options) as work:
        before = messages(work)
        assert " --" not in json.dumps(before)
        for message in before:
            for button in (x for x in message if isinstance(x, dict) and "edit" in x):
                work.edit(button["edit"])
                assert message not in messages(work), button
                work.edit({"action": "undo"})


def test_an_accepted_warning_is_an_assumption_until_it_is_taken_back(save):
    with Workspace(save("source,target,availability\na,b,0.9\nx,y,0.9\n")) as work:
        [[words, *_, accept]] = figures(work)["warnings"]
        assert work.edit(accept["edit"])["network"]["accepted"] == [accept["edit"]["code"]]
        shown = figures(work)
        assert shown["warnings"] == [] and words in [each[0] for each in shown["assumptions"]]
        assert "--accept" in shown["command"]["line"]
        work.edit(accept["edit"])
        assert figures(work)["warnings"][0][0] == words


def test_a_fix_cannot_name_a_file(save):
    file = save("source,target,availability\na,b,0.9\n")
    with pytest.raises(InputError, match="no proper fix"):
        edited(Scenario.of({"network": file}, {}), {"action": "fix", "keywords": {"nodes": file}})


def test_a_column_of_the_demands_can_be_named(save):
    file = save("source,target,availability,capacity\na,b,0.9,10\n")
    with Workspace(file, {"demands": save("source,target,Wanted\na,b,3\n", "d.csv")}) as work:
        work.edit({"action": "fix", "keywords": {"column": {"amount": "Wanted"}}})
        question = work.ask("traffic")
        while question.next().result():
            pass
        assert question.result.unavailability.value == pytest.approx(0.1)
