"""The remarks of design, for traffic and over a layer."""

from remark_case import Case

IP = "id,source,target,spans\nab,a,b,s1\nbc,b,c,s2\n"
FIBRE = "id,source,target,length_km\ns1,a,b,50\ns2,b,c,50\ns3,a,c,50\n"
LAYERS = {"links.csv": IP, "fibre.csv": FIBRE}
OVER = {"over": "fibre.csv"}

CASES = [
    Case("moves", LAYERS, {**OVER, "reroute": 1}, "design"),
    Case("nothing-new-offered", LAYERS, OVER, "design"),
    Case(
        "nothing-saved",
        LAYERS,
        {**OVER, "reroute": 1, "target_availability": 1, "save_as": "plan.toml"},
        "design",
    ),
]
