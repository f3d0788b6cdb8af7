"""Encodings, in all three kinds of file. The expected text is the text that Python's codec was given."""

import subprocess
import sys

import pytest

from relcore.common.errors import InputError
from relcore.files.decoding import decode
from relcore.logs import read_failure_log
from relcore.pages.comparison import Printed, read_printed
from relcore.runner.paramfile import ParameterFile

PHRASES = [
    *((name, "Prüfung α 寿命") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
    ("cp1252", "Prüfstand Müller – 85 °C ± 2"),
    ("cp1252", "Durée de vie à côté"),
    ("cp1252", "Señal São Jörg"),
    ("cp1250", "Próba żywotności Łódź"),
    ("cp1250", "Zkouška životnosti čerpadla"),
    ("cp1251", "Испытание насоса"),
    ("cp1251", "ЗАВОД ЛИНИЯ"),
    ("cp1253", "Δοκιμή αντλίας"),
    ("cp1254", "Pompa ömür testi başarılı"),
    ("cp932", "ポンプの寿命試験"),
    ("gbk", "水泵寿命试验"),
    ("cp949", "펌프 수명 시험 결과 보고서"),
]


@pytest.mark.parametrize(("encoding", "phrase"), PHRASES)
def test_every_kind_of_file_survives(text, encoding, phrase):
    log = read_failure_log(text(f"process,time\r\n{phrase},5\r\n", encoding))
    assert log.process.tolist() == [phrase]
    assert ("a guess" in str(log)) == (not encoding.startswith("utf"))
    assert ParameterFile.read(text(f"notebook: sobel\r\ntitle: {phrase}", encoding)).study().title == phrase
    printed = read_printed(text(f"table,row,column,printed,note\r\nI,1,a,0.50,{phrase}", encoding))
    assert printed == {("I", "1", "a"): Printed("0.50", phrase)}


def test_a_doubtful_code_page_is_refused_only_where_it_matters(text):
    path = text("process,time\nА,1\nБ,2", "cp1251")
    with pytest.raises(InputError, match=r"encoding is unclear.*set encoding"):
        read_failure_log(path)
    assert read_failure_log(path, encoding="windows-1251").process.tolist() == ["А", "Б"]
    assert read_failure_log(text("process,time,note\nX,1,Б", "cp1251")).process.tolist() == ["X"]
    assert ParameterFile.read(text("notebook: sobel\ntitle: x  # α", "cp1253")).study().title == "x"
    for title, encoding in ("α", "cp1253"), ("睛硷曹夸睛硷曹夸  # α", "gbk"):
        with pytest.raises(InputError, match="Save the file as UTF-8"):
            ParameterFile.read(text(f"notebook: sobel\ntitle: {title}", encoding))


def test_a_mark_overrules_the_setting():
    assert decode("é".encode("utf-8-sig"), "f", "cp1251").text == "é"


@pytest.mark.parametrize(
    ("raw", "encoding"),
    [("éé\n".encode() + b"\xe9", None), (b"a\n\xe9", "utf-8"), ("ab\ncd".encode("utf-16")[:-1], None)],
)
def test_bad_bytes_are_named_by_line(raw, encoding):
    with pytest.raises(InputError, match="f, line 2: is not valid"):
        decode(raw, "f", encoding)


def test_western_text_loads_no_heavy_module():
    code = (
        "import sys; from relcore.files.decoding import decode; decode(b'M\\xfcller', 'f');"
        "print(sys.modules.keys() & {'charset_normalizer', 'numpy'})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_parameter_file_pasted_or_typed(text):
    study = ParameterFile.read(text("notebook:\xa0sobel\t# which\ncolumns:\n\xa0\xa0time:\tHours\n")).study()
    assert study.columns == {"time": "Hours"}
    with pytest.raises(InputError, match=r"line 3.*Indent with spaces"):
        ParameterFile.read(text("notebook: sobel\ncolumns:\n\ttime: Hours"))
    with pytest.raises(InputError, match="Windows path in single quotes"):
        ParameterFile.read(text('notebook: sobel\ndata: "C:\\data\\log.csv"'))


def test_printed_values_from_a_spreadsheet(text):
    content = "sep=;\nMy copy\n\nTable;Row;Column;Printed\nI;1;a;0,730\nI;2;a;1,234\n;;;\nI;3;a;Unreadable"
    assert [cell.text for cell in read_printed(text(content)).values()] == ["0.730", "1,234", "unreadable"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("I,1,a,", "line 2: printed is empty"),
        ("I,1,a,0,5", "line 2: more cells than headers"),
        ("I,1,a,1\nI,1,a,2", "line 3: I / 1 / a is listed twice"),
        ('I,1,a,"1\nI,2,a,2', "quotation marks"),
    ],
)
def test_wrong_printed_values(text, rows, message):
    with pytest.raises(InputError, match=message):
        read_printed(text("table,row,column,printed\n" + rows))


def test_a_name_that_mixes_western_languages_is_cp1252(tmp_path):
    path = tmp_path / "log.csv"
    path.write_bytes("process,time\nMüller-Façade Jöë,1\n".encode("cp1252"))
    assert list(read_failure_log(path).process) == ["Müller-Façade Jöë"]


NAMES = {
    "cp1252": "Muñoz,García,Sánchez,Søren,Bjørn,Tromsø,São Paulo,Camões,Genève,Liège,Crème,Niccolò,Håkan,Citroën,"
    "Besançon,Müller,Martín,Sèvres,Château,Forêt,Ærø,Citroën,Peña,Møller,Hélène,Città,Nîmes,Jyväskylä",
    "cp1250": "Plzeň,Gdańsk,Győr,Dvořák,Černý,Kovač,Petrović,Poznań,Toruń,Łódź,Třinec,Přerov,Děčín,Nový,Erdős,"
    "Dębica,Częstochowa,Timişoara,Bacău,Košice,Trenčín,Kroměříž,Čakovec,Gödöllő,Jiří,Zlín,Wrocław,Michał,Braşov",
    "cp1254": "Yıldız,Şişli,Tekirdağ,İzmir,Aydın,Eskişehir",
    "cp1257": "Klaipėda,Šiauliai,Panevėžys,Liepāja,Rīga",
}


@pytest.mark.parametrize("encoding", NAMES)
def test_a_name_is_right_or_questioned(text, encoding):
    names, questioned = NAMES[encoding].split(","), []
    for group in [*([name] for name in names), *(names[i : i + 3] for i in range(len(names)))]:
        path = text("process,time\n" + "".join(f"{name},{i}\n" for i, name in enumerate(group)), encoding)
        try:
            log = read_failure_log(path)
        except InputError as error:
            questioned.append((group, str(error)))
            continue
        if log.checks[0].status == "doubt":
            questioned.append((group, log.checks[0].text))
        else:
            assert log.process.tolist() == group
    assert all("encoding" in message for _, message in questioned)
    if encoding == "cp1252":  # By far the commonest: a question that it always raised would never be read.
        assert len(questioned) <= len(names) // 4
