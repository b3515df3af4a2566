from fieldapp.reports.clipboard import as_html, as_text
from fieldapp.reports.report import Column, Table

COLUMNS = [Column("note", "=Note"), Column("n", "Fish", 1)]


def table(*rows):
    return Table("t", "Title", COLUMNS, rows)


def test_text_guards_words_but_never_numbers():
    pasted = as_text(table(("-2 fins", -1234.56), (" =1+1", None), ("two\n=lines\t=x", 3)))
    assert pasted.split("\n") == [
        "'=Note\tFish",
        "'-2 fins\t-1234.6",
        "'=1+1\t",
        "two =lines =x\t3.0",
    ]


def test_a_quoted_formula_keeps_its_quotes():
    assert as_text(table(('"=1+1"', 1))).endswith('"""=1+1"""\t1.0')


def test_html_is_escaped_and_ends_with_its_footnote():
    pasted = as_html(table(("<b>&", 2)), "Simulated.")
    assert "&lt;b&gt;&amp;" in pasted
    assert pasted.endswith('<td align="right">2.0</td></tr></table><p>Simulated.</p>')
