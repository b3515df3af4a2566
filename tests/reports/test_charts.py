from functools import partial

from fieldapp.reports import charts
from fieldapp.reports.plotting import draw_figure, image_bytes
from fieldapp.reports.report import Figure


def drawn(chart, **arguments):
    canvas = draw_figure(Figure("", "", partial(chart, **arguments)))
    assert image_bytes(canvas, "svg")
    return canvas.axes[0]


def test_histogram_classes_are_closed_below_even_the_last():
    [bars] = drawn(charts.length_histogram, samples={"a": [400, 424.9, 425, 450]}).patches
    assert bars.get_data().values.tolist() == [2, 1, 1]


def test_a_wild_length_does_not_make_a_million_classes():
    [bars] = drawn(charts.length_histogram, samples={"a": [400, 4e8]}).patches
    assert len(bars.get_data().values) < 210


def test_series_keep_their_names_and_differ_without_colour():
    axes = drawn(charts.cumulative_lengths, samples={"_old": [1, 2], "$x^$": [3], "none": []})
    names = [text.get_text().strip() for text in axes.get_legend().get_texts()]
    assert names == ["_old (n = 2)", "$x^$ (n = 1)"]
    assert len({line.get_linestyle() for line in axes.lines}) == 2
