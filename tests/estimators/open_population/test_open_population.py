import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import chi2_contingency

from fieldapp.estimators.open_population import goodness_of_fit as fit
from fieldapp.estimators.open_population.bootstrap import resample_estimates, spread_of
from fieldapp.estimators.open_population.histories import Histories, histories_for
from fieldapp.estimators.open_population.jolly_seber import jolly_seber
from tests.estimators.open_population.simulated import simulate


@st.composite
def any_histories(draw):
    events = draw(st.integers(3, 10))
    fish = st.tuples(st.integers(1, 2**events - 1), st.integers(0, 2))
    codes, endings = np.array(draw(st.lists(fish, min_size=1, max_size=30))).T
    return Histories((codes[:, None] >> np.arange(events) & 1).astype(bool), endings)


@given(any_histories())
def test_histories_and_their_table_give_the_same_tallies(histories):
    table = histories.m_array()
    assert np.array_equal(table.tallies(), histories.contributions().sum(axis=0))
    assert np.array_equal(histories_for(table, 1).m_array().recaptures, table.recaptures)
    assert np.array_equal(histories_for(table, 1).m_array().tallies(), table.tallies())
    kinds, counts = histories.distinct()
    assert np.array_equal(np.tensordot(counts, kinds.contributions(), 1), table.tallies())


@given(any_histories())
def test_no_data_give_infinity_or_fewer_fish_than_were_caught(histories):
    result = jolly_seber(histories.m_array().tallies())
    for series in (result.marks, result.abundance, result.survival, result.recruits):
        assert not np.isinf([series.values, series.ses]).any()
    assert not (result.abundance.values < result.tallies.caught).any()
    assert not (result.survival.values <= 0).any()


def test_estimates_and_both_errors_match_a_known_population():
    rng = np.random.default_rng(1)
    studies = [simulate(rng, events=5) for _ in range(300)]
    results = [jolly_seber(histories.m_array().tallies()) for histories in studies]
    draws = [resample_estimates(histories, 200, 1) for histories in studies[:30]]
    for name, truth in (("abundance", 1000), ("survival", 0.7), ("recruits", 300)):
        values = np.array([getattr(result, name).values[2] for result in results])
        analytic = np.mean([getattr(result, name).ses[2] for result in results])
        bootstrap = np.mean([spread_of(getattr(d, name), 0.95).se[2] for d in draws])
        assert values.mean() == approx(truth, rel=0.05)
        assert [analytic, bootstrap] == approx([values.std()] * 2, rel=0.15)


def test_the_seed_decides_the_resamples():
    histories = simulate(np.random.default_rng(1), size=300)
    first, again, other = (resample_estimates(histories, 20, s).survival[:, 1] for s in (1, 1, 2))
    assert list(first) == list(again) != list(other)


def test_components_are_pearsons_chi_square_on_the_right_fish():
    histories = simulate(np.random.default_rng(2), events=4)
    seen, recaptures = histories.seen, histories.m_array().recaptures
    old, new = seen[seen[:, 1] & seen[:, 0]], seen[seen[:, 1] & ~seen[:, 0]]
    back = [group[group[:, 2:].any(axis=1)] for group in (old, new)]
    expected = {
        "2": recaptures[:2, 2:],
        "3.SR": [[len(b), len(g) - len(b)] for b, g in zip(back, (old, new), strict=True)],
        "3.Sm": [[b[:, 2].sum(), (~b[:, 2]).sum()] for b in back],
    }
    parts = [*fit.table_components(histories.m_array()), *fit.history_components(histories)]
    assert {part.test: part.chi_square for part in parts if part.event == 1} == approx(
        {test: chi2_contingency(table, correction=False)[0] for test, table in expected.items()}
    )


@pytest.mark.parametrize(("transient", "least", "most"), [(0, 0.01, 0.1), (0.7, 0.9, 1)])
def test_the_fit_test_keeps_a_true_model_and_rejects_transients(transient, least, most):
    rng, rejected = np.random.default_rng(3), []
    for _ in range(200):
        histories = simulate(rng, size=1500, events=6, capture=0.4, transient=transient)
        parts = [*fit.table_components(histories.m_array()), *fit.history_components(histories)]
        p = fit.p_value(sum(part.chi_square for part in parts), sum(part.df for part in parts))
        rejected.append(p < 0.05)
    assert least <= np.mean(rejected) <= most
