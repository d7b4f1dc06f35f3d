import pickle
import typing

import matplotlib.image
import numpy as np
import pytest

import inkset
from inkset import _jobs, _native, _options

PRESS = "--process halftone --ink-limit 300"
pytestmark = pytest.mark.filterwarnings("ignore::inkset.InksetWarning")


def without_times(value):
    if isinstance(value, dict):
        return {
            key: without_times(own)
            for key, own in value.items()
            if "seconds" not in key and key != "next_step"
        }
    return [without_times(own) for own in value] if isinstance(value, list) else value


@pytest.mark.parametrize(
    ("job", "keywords", "options"),
    [
        (
            "gamut",
            {"space": "lab", "method": "pss", "order": [4, 3, 2, 1]},
            "--space lab --method pss --order 4,3,2,1",
        ),
        ("predict", {"amounts": np.eye(4)[:2] * 50}, "--amounts 50,0,0,0 --amounts 0,50,0,0"),
        (
            "match",
            {"targets": "colorchecker", "tolerance": 1},
            "--targets colorchecker --tolerance 1",
        ),
        (
            "optimize",
            {"size": range(3, 5), "require": ["Cyan"], "distinct": False},
            "--size 3..4 --require Cyan",
        ),
        ("design", {"strengths": True, "bounds": (0.8, 1.2)}, "--strengths --bounds 0.8..1.2"),
        ("order", {"steps": 10, "threads": 1}, "--steps 10"),
        ("verify", {"steps": 8, "max_inks": 3}, "--steps 8 --max-inks 3"),
        ("patches", {"count": 30, "bits": 8}, "--count 30 --bits 8 -o list.csv"),
        ("measured", {}, ""),
    ],
)
def test_a_job_gives_what_its_command_does(press, command, job, keywords, options):
    found = getattr(inkset, job)(press, **keywords)
    assert without_times(found.to_dict()) == without_times(command(f"{job} cmyk {PRESS} {options}"))
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()
    assert "Result(" not in repr(found) and found._repr_html_().startswith("<pre>")


def test_every_job_is_there_and_its_typed_keywords_are_its_options():
    jobs = [name for name in inkset.__all__ if getattr(_jobs, name, None) and name.islower()]
    assert len(jobs) == 16
    for job in jobs:
        typed = typing.get_type_hints(getattr(_options, f"{job.title()}Options", _options.Options))
        assert {key.rstrip("_") for key in typed} == {*_native.keywords(job), "progress"}, job


def test_the_winner_is_a_set_and_its_boundary_encloses_its_volume():
    library = inkset.InkSet.open("twelve", process="halftone", ink_limit=300)
    best = inkset.optimize(library, size=5, require="Black").sets[0]
    assert "Black" in best.inks and best.set.inks == best.inks
    gamut = inkset.gamut(best.set)
    assert gamut.volume == pytest.approx(best.volume, rel=0.002)
    a, b, c = gamut.boundary.points[gamut.boundary.triangles].transpose(1, 0, 2)
    assert np.einsum("ij,ij", a, np.cross(b, c)) / 6 == pytest.approx(gamut.volume, rel=0.003)
    predicted = inkset.Predictor(best.set).colours(gamut.boundary.amounts.clip(0, 100))
    assert np.abs(predicted - gamut.boundary.points).max() < 0.1
    assert len(inkset.optimize(library, from_=best.set).from_.addition.inks) == 6


def test_a_chart_is_printed_fitted_compared_and_reported(press):
    inkset.patches(press, chart="calibration", output="list.csv")
    inkset.predict(press, patches="list.csv", output="chart.csv")
    assert inkset.inspect("chart.csv").channels == press.inks
    fitted = inkset.fit("chart.csv", ink_limit=300).set
    both = inkset.compare(press, fitted)
    assert both.mismatch < 0.03 and [own.name for own in both.gamuts] == [press.name, fitted.name]
    assert inkset.gamut("eight", process=fitted).basis.model == "film"
    report = inkset.report(press, against=[fitted, "srgb"])
    assert "Side by side" in report.html and report._repr_html_().startswith("<iframe")


def test_targets_may_be_an_array_and_recipes_come_back_as_arrays(press):
    wanted = inkset.Predictor(press, space="lab").colours([[60, 0, 40, 0], [0, 30, 0, 0]])
    found = inkset.match(press, targets=wanted)
    assert found.coverage == 1 and found.targets[0].amounts == pytest.approx(
        [60, 0, 40, 0], abs=0.5
    )
    assert isinstance(found.targets[0].amounts, np.ndarray)


def test_a_profile_and_a_proof_come_as_bytes(press):
    matplotlib.image.imsave("art.png", np.array([[[0.5, 0.4, 0.3], [0, 1, 0]]]))
    proof = inkset.proof(press, "art.png")
    assert (
        proof.coverage == 0.5 and proof.png.startswith(b"\x89PNG") and "<img" in proof._repr_html_()
    )
    assert inkset.profile(press, nodes=5).icc[36:40] == b"acsp"
