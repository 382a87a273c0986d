import io
import os

import pytest

import netnines
from netnines.formats.writers.write import write_atomically

NAMES = {
    "cp1252 mac_roman cp850": [
        "Köln,Zürich",
        "Besançon,Orléans",
        "Málaga,A Coruña",
        "São Paulo,Brasília",
        "Tromsø,Ålesund",
    ],
    "cp1250": ["Łódź,Gdańsk", "Plzeň,Třebíč", "Košice,Žilina"],
    "cp1254": ["Eskişehir,Diyarbakır"],  # noqa: RUF001
    "cp1251 cp866": ["Казань,Пермь"],
    "cp1253": ["Αθήνα,Πάτρα"],
    "gbk": ["北京,上海", "拉萨,乌鲁木齐", "合肥,苏州"],
    "cp949": ["서울,부산", "여수,목포"],
    "cp932 euc_jp": ["横浜,金沢"],
    "big5": ["台北,高雄"],
}


def table(ends, page):
    return io.BytesIO(f"source,target,availability\n{ends},0.9\n".encode(page))


@pytest.mark.parametrize(
    ("ends", "page"),
    [(ends, page) for pages, rows in NAMES.items() for page in pages.split() for ends in rows],
)
def test_names_survive_their_code_page(ends, page):
    assert [node.id for node in netnines.read(table(ends, page)).nodes] == ends.split(",")


def test_a_guess_is_a_warning_unless_a_name_settles_it():
    assert "--encoding" in netnines.analyze(table("Gyõr,Pécs", "cp1252")).warnings[0]
    result = netnines.analyze(table("Győr,Pécs", "cp1250"), terminals=["Győr", "Pécs"])
    assert result.terminals == ["Győr", "Pécs"] and not result.warnings
    assert netnines.sites(table("Győr,Pécs", "cp1250"), source="Győr").sources == ["Győr"]


def test_a_lock_file_names_its_workbook(refusal):
    assert "'net.xlsx'" in refusal(b"\x05owner" + bytes(150), "~$net.xlsx")


def test_a_file_that_is_open_in_excel(save, monkeypatch):
    def denied(*_):
        raise PermissionError(13, "Permission denied")

    file = save("from,to,km\na,b,1\n", "net.csv")
    monkeypatch.setattr("netnines.formats.files.text.open", denied, raising=False)
    with pytest.raises(netnines.InputError, match="permissions"):
        netnines.read(file)
    save("owner", "~$net.csv")
    with pytest.raises(netnines.InputError, match="Close it"):
        netnines.read(file)
    monkeypatch.setattr(os, "replace", denied)
    with pytest.raises(netnines.InputError, match="Close it"):
        write_atomically(file, "new")
    assert sorted(os.listdir(os.path.dirname(file))) == ["net.csv", "~$net.csv"]
