"""Which images a page embeds."""

import base64
import io
import re
import sys

import pytest
from PIL import Image

import factbase
from tests.support import SAMPLES

LETTER = (SAMPLES / "madcat/letter.xml").read_text("utf-8")
SCAN = (SAMPLES / "madcat/letter.png").read_bytes()


def letter(write, source):
    return write("own/letter.xml", LETTER.replace("letter.png", str(source)))


def embedded(path):
    page = factbase.load(path).view().to_html()
    return [base64.b64decode(data) for data in re.findall(r'data:image/\w+;base64,([^"]+)', page)]


def tiff():
    data = io.BytesIO()
    Image.new("RGB", (4, 3), "red").save(data, "TIFF")
    return data.getvalue()


def test_image_below_the_layers_folder_is_embedded(write):
    write("own/scans/a.png", SCAN)
    assert embedded(letter(write, "scans/a.png")) == [SCAN]


@pytest.mark.parametrize("way", ["relative", "absolute", "link"])
def test_image_outside_the_layers_folder_is_left_out_with_a_warning(way, write):
    outside = write("other/a.png", SCAN)
    source = {"relative": "../other/a.png", "absolute": outside, "link": "link.png"}[way]
    path = letter(write, source)
    path.with_name("link.png").symlink_to(outside)
    with pytest.warns(factbase.FactbaseWarning, match="outside"):
        assert embedded(path) == []


def test_fact_file_reaches_only_images_below_its_own_folder(write, tmp_path):
    write("own/a.png", SCAN)
    base = factbase.load(letter(write, "a.png"))
    base.save(tmp_path / "above.pl")
    base.save(write("other/beside.pl", ""))
    assert embedded(tmp_path / "above.pl") == [SCAN]
    with pytest.warns(factbase.FactbaseWarning, match="outside"):
        assert embedded(tmp_path / "other/beside.pl") == []


def test_file_that_is_no_picture_is_left_out_with_a_warning(write):
    write("own/notes.png", "private notes")
    with pytest.warns(factbase.FactbaseWarning, match="cannot be read as a picture"):
        assert embedded(letter(write, "notes.png")) == []


def test_tiff_is_converted(write):
    write("own/a.tif", tiff())
    (data,) = embedded(letter(write, "a.tif"))
    image = Image.open(io.BytesIO(data))
    assert (image.format, image.size, image.getpixel((0, 0))) == ("PNG", (4, 3), (255, 0, 0))


def test_tiff_without_pillow_names_the_extra(write, monkeypatch):
    write("own/a.tif", tiff())
    monkeypatch.setitem(sys.modules, "PIL", None)
    with pytest.warns(factbase.FactbaseWarning, match=r"\[images\]"):
        assert embedded(letter(write, "a.tif")) == []
