import pickle

import colour
import numpy as np
import pytest

import inkset

# Of the five in inks.csv, from sums at 1 nm.
LAB = [[50.80, -14.55, -60.64], [50.47, 66.84, -23.17], [88.95, -3.11, 95.07], [13.92, -0.04, 0.10]]


@pytest.fixture
def five(fixtures):
    cells = np.loadtxt(fixtures / "guesses/inks.csv", delimiter=",", dtype=str)
    return cells[0, 1:].astype(float), cells[1:, 1:].astype(float), list(cells[1:, 0])


def test_every_way_to_give_spectra_makes_the_same_set(five):
    nm, rows, names = five
    sds = [
        colour.SpectralDistribution(row, nm, name=name)
        for name, row in zip(names, rows, strict=True)
    ]
    for made in [
        inkset.InkSet.from_arrays(nm, rows, names),
        inkset.InkSet.from_arrays(
            nm[::-1], 100 * rows[1:, ::-1], names[1:], substrate=100 * rows[0, ::-1]
        ),
        inkset.InkSet.from_arrays(nm, dict(zip(names, rows, strict=True)), process="coated"),
        inkset.InkSet.from_spectral_distributions(sds[1:], substrate=sds[0]),
        inkset.InkSet.from_spectral_distributions(
            colour.MultiSpectralDistributions(rows.T, nm, labels=names)
        ),
    ]:
        assert made.inks == names[1:] and made.solids == pytest.approx(rows[1:])
        assert inkset.Predictor(made, space="lab").colours(100 * np.eye(4)) == pytest.approx(
            np.array(LAB), abs=0.3
        )


def test_a_set_pickles_with_its_process_and_limits(press):
    again = pickle.loads(pickle.dumps(press))
    assert inkset.gamut(again).volume == inkset.gamut(press).volume != inkset.gamut("cmyk").volume
    again.save("press.toml")
    assert inkset.gamut("press.toml").volume == inkset.gamut(press).volume


def test_the_predictor_agrees_with_colour_science_and_keeps_the_shape_of_its_input(press):
    predictor = inkset.Predictor(press)
    amounts = np.asfortranarray(np.random.default_rng(0).uniform(0, 100, (2, 3, 4)))
    shape, light = colour.SpectralShape(380, 730, 10), colour.SDS_ILLUMINANTS["D50"]

    def xyz(spectrum):
        return colour.sd_to_XYZ(colour.SpectralDistribution(spectrum, shape), illuminant=light)

    theirs = colour.XYZ_to_CIECAM02(
        np.apply_along_axis(xyz, -1, predictor.reflectance(amounts)), xyz(np.ones(36)), 31.83, 20
    )
    ours = predictor.colours(amounts)
    assert ours[..., 0] == pytest.approx(theirs.J, abs=0.05)
    assert np.hypot(ours[..., 1], ours[..., 2]) == pytest.approx(theirs.C, abs=0.1)
    assert predictor.colours([0, 50, 0, 0]).shape == (3,) and predictor.colours(
        np.empty((0, 4))
    ).shape == (0, 3)


def test_names_stay_text_in_a_notebook(five):
    nm, rows, names = five
    made = inkset.InkSet.from_arrays(nm, rows, [*names[:4], "<b>Black</b>"], name="<i>")
    for shown in (made._repr_html_(), inkset.gamut(made)._repr_html_()):
        assert "&lt;b&gt;" in shown and "<b>" not in shown and "<i>" not in shown


def test_predictors_work_wherever_python_places_them(five):
    nm, rows, names = five
    made = inkset.InkSet.from_arrays(nm, rows, names)
    predictors = [inkset.Predictor(made) for _ in range(40)]
    colours = [predictor.colours(np.full(len(made), 30.0)) for predictor in predictors]
    assert np.ptp(colours, axis=0).max() == 0
