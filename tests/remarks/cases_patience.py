import networkx as nx
from remark_case import Case

import netnines
from netnines.measures.patience import impatient


def hurried(file, **options):
    with impatient(seconds=0):
        return netnines.analyze(nx.grid_2d_graph(11, 11), link_availability=0.9, **options)


CASES = [Case("ended-at-one-percent", "", function=hurried)]
