import datetime as dt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldapp.records import cells, pit
from fieldapp.records.catch import Capture
from fieldapp.records.clips import ClipBook, join_clips
from fieldapp.records.design import ClipCode
from fieldapp.records.floy import colours_agree, floy_key, near_floys, read_floy, step_floy
from fieldapp.records.marks import floy_fields, floy_text, pit_fields, with_recapture

BOOK = ClipBook()
READERS = [
    cells.read_date, cells.read_time, cells.read_latitude, cells.read_longitude,
    cells.read_number, cells.read_count, cells.read_flag, read_floy, pit.read_pit, BOOK.read,
]  # fmt: skip


@pytest.mark.parametrize("read", READERS)
@given(text=st.text() | st.text("0123456789.,:/-+ _EWNADLVpm°'²٣", max_size=18))
def test_a_reader_gives_a_value_or_words_that_follow_the_cell(read, text):
    try:
        assert read(text) is not None
    except ValueError as error:
        assert str(error).startswith(("is ", "was "))


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (cells.read_date, "2/30/2023"), (cells.read_date, "6/7"), (cells.read_date, "6/7/203"),
        (cells.read_time, "2460"), (cells.read_number, "nan"), (cells.read_count, "1.5"),
        (cells.read_latitude, "145.5"), (cells.read_latitude, "62 61"),
        (cells.read_latitude, "62.5W"), (cells.read_longitude, "62.5N"), (read_floy, "85.5"),
        (BOOK.read, "LX"), (pit.read_pit, "985.274877906944"), (pit.read_pit, "985.12103033318"),
    ],
)  # fmt: skip
def test_what_is_refused(read, text):
    with pytest.raises(ValueError, match=r"^is "):
        read(text)


@given(st.dates(dt.date(1970, 1, 1), dt.date(2025, 12, 31)))
def test_a_date_reads_back(day):
    for form in ("%Y-%m-%d", "%m/%d/%y", "%d %b %Y", "%A, %B %d, %Y", "%Y%m%d", "%m%d%Y"):
        assert cells.read_date(day.strftime(form)) == day.isoformat()
    assert cells.read_date(day.strftime("%d.%m.%Y"), day_first=True) == day.isoformat()


@given(st.times())
def test_a_time_reads_back(time):
    for form in ("%H%M", "%H:%M:%S", "%I:%M %p", "%H%M hrs"):
        assert cells.read_time(time.strftime(form)) == time.strftime("%H:%M")


@given(st.integers(0, 179), st.integers(0, 59_999))
def test_degrees_and_minutes(degrees, thousandths):
    text, value = f"{degrees}° {thousandths / 1000}'", degrees + thousandths / 60_000
    assert cells.read_longitude(text) == pytest.approx(-value, abs=1e-7)
    assert cells.read_longitude(text + " E") == pytest.approx(value, abs=1e-7)


@pytest.mark.parametrize(
    ("code", "decimal"),
    [
        ("3D9.1C2DF852FF", "985.121030333183"),
        ("3DD.003E04BB21", "989.001040497441"),
        ("384.1B7976A389", "900.118001935241"),
    ],
)
def test_every_pit_spelling_is_one_tag(code, decimal):
    spellings = [s.replace(".", mark) for s in (code.lower(), decimal) for mark in (*"._ ", "")]
    assert {pit.read_pit(spelling) for spelling in spellings} == {code}
    assert pit.decimal_pit(code) == decimal


@given(st.integers(900, 999), st.integers(1, pit.LARGEST_NUMBER // 1000))
def test_zeros_that_a_spreadsheet_dropped_come_back(prefix, thousands):
    code = pit.full_pit(prefix, thousands * 1000)
    assert pit.read_pit(pit.decimal_pit(code)[:-3], from_spreadsheet=True) == code


def test_other_pit_codes():
    assert pit.read_pit("985.274877906943") == "3D9.3FFFFFFFFF"
    assert pit.is_test_tag(pit.read_pit("999000000007425"))
    assert not pit.is_fragment(pit.read_pit("7f7d0b5a21"))
    assert pit.read_pit("9.85121030333183E+14") == "3D9.1C2DF852FF"
    for rounded in ("9.85121E+14", "985121000000000"):
        assert "rounded by Excel" in pit.why_unreadable(rounded)


def test_last_digits_complete_in_either_spelling():
    code = "3D9.1C2DF852FF"
    fits = pit.codes_by_ending({"52FF", "3183", "1111"}, [code])
    assert fits == {"52FF": {code}, "3183": {code}, "1111": set()}
    assert pit.codes_in_range_ending("3D9.1C2DF85200", "3D9.1C2DF85300", "3183") == {code}


def test_floy_numbers():
    assert {floy_key(read_floy(text)) for text in ("00770", "770.0", "#770", " 770 ")} == {"770"}
    assert colours_agree("", "red") and colours_agree("Gray", "grey")
    assert not colours_agree("red", "green")
    assert step_floy("A0099") == "A0100"
    assert {"8202", "8221", "822"} <= near_floys("8220")


@given(
    st.sets(st.sampled_from([code.name for code in BOOK.codes]), min_size=1),
    st.sampled_from(["/", ", ", " and ", ""]),
)
def test_clips_in_any_order_and_spacing(codes, between):
    assert BOOK.read(between.join(sorted(codes, reverse=True)).lower()) == join_clips(codes)


def test_clip_synonyms():
    read = [BOOK.read(text) for text in ("A/LV", "AC", "left pelvic fin clip", "no clip", "-")]
    assert read == ["AD/LV", "AD", "LV", "", ""]
    assert ClipBook([ClipCode(name="D", synonyms="dorsal, top fin")]).read("Top fin") == "D"


@pytest.mark.parametrize("recapture", [True, False, None])
@pytest.mark.parametrize("text", ["8501", "8220/8502", "TL", "TL/8502", ""])
def test_a_floy_cell_reads_back(text, recapture):
    assert floy_text(Capture(recapture=recapture, **floy_fields(text, "", recapture))) == text


def test_the_recapture_flag_decides_the_side_of_a_lone_tag():
    new = Capture(**floy_fields("8501", "red", False), **pit_fields("52FF", False))
    old = with_recapture(new, True)
    assert (old.floy_seen, old.floy_seen_colour, old.pit_seen) == ("8501", "red", "52FF")
    assert (old.floy_given, old.pit_given) == ("", "")
