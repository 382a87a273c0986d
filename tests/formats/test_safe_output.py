"""What is written never costs an input, and a failure to write is no verdict."""

import os
import subprocess
import sys

import networkx as nx
import pytest

import netnines

LINKS = "source,target,availability\na,b,0.9\n"
NODES = "id,customers\na,1\nb,2\n"


def test_a_companion_that_was_read_is_not_replaced(save, tmp_path):
    links, nodes = save(LINKS, "net.csv"), save(NODES, "net.netnines-nodes.csv")
    with pytest.raises(netnines.InputError, match="also an input"):
        netnines.report(links, output=nodes)
    with pytest.raises(netnines.InputError, match="also an input"):
        netnines.convert(save(LINKS, "other.csv"), tmp_path / "net.csv", nodes=nodes)
    assert (tmp_path / "net.netnines-nodes.csv").read_text() == NODES


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_standard_output_is_an_error(save):
    command = [sys.executable, "-c", "from netnines.cli import main; main()"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*command, "analyze", save(LINKS)], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "cannot write the output" in done.stderr


def test_a_lone_surrogate_is_written_as_an_escape(tmp_path):
    netnines.convert(nx.Graph([("a\ud800", "b")]), tmp_path / "net.xlsx")
    assert netnines.read(tmp_path / "net.xlsx").nodes[0].id == "a\\ud800"
