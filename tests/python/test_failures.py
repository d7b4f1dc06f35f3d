import multiprocessing
import os
import pickle
import signal
import threading

import numpy as np
import pytest

import inkset

NM = np.arange(400, 701, 10)


def test_an_error_has_its_file_and_line(fixtures):
    with pytest.raises(inkset.InputError, match="#DIV/0!") as caught:
        inkset.InkSet.open(fixtures / "guesses/error-cell.ods")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.file.endswith("error-cell.ods") and error.line == 5
    with pytest.raises(OSError, match="no such file") as caught:
        inkset.gamut("absent.csv")
    assert caught.value.file == "absent.csv"


def test_a_warning_is_a_python_warning_that_names_keywords_and_points_at_the_caller(fixtures):
    with pytest.warns(inkset.InksetWarning, match='`quantity`.*`model="additive"`') as caught:
        inkset.inspect(fixtures / "guesses/bare-absorbance.txt")
    assert (caught[0].message.kind, caught[0].filename) == ("quantity_guessed", __file__)


@pytest.mark.parametrize(
    ("act", "error", "words"),
    [
        (lambda s: inkset.gamut(s, ink_limt=300), TypeError, "ink_limit"),
        (lambda s: inkset.gamut(s, space="xyz"), ValueError, "`space`.*jab"),
        (lambda s: inkset.gamut(s, steps=-1), ValueError, "`steps`"),
        (lambda s: inkset.gamut(s, steps=[1, 2]), ValueError, "one value"),
        (lambda s: inkset.gamut(), TypeError, "needs a source"),
        (lambda s: inkset.gamut(object()), TypeError, "InkSet"),
        (lambda s: inkset.gamut("--help"), OSError, "no such file"),
        (lambda s: inkset.gamut(s, ink=["Cyan", "Black"]), inkset.NoVolumeError, "volume"),
        (lambda s: inkset.match(s), TypeError, "`targets`"),
        (lambda s: inkset.match(s, targets=[[np.nan, 0, 0]]), ValueError, "impossible colour"),
        (lambda s: inkset.patches(s, count=10**15), ValueError, "`count`"),
        (
            lambda s: inkset.Predictor(s).colours(np.zeros((5, 3))),
            ValueError,
            "3 amounts for 4 inks",
        ),
        (
            lambda s: inkset.Predictor(s).colours([[0] * 4] * 70_000 + [[np.nan] * 4]),
            ValueError,
            "row 70000",
        ),
        (
            lambda s: inkset.Predictor(s).reflectance(np.broadcast_to(0.0, (10**14, 4))),
            MemoryError,
            None,
        ),
        (lambda s: inkset.InkSet.from_arrays(NM, np.full((2, 31), np.inf)), ValueError, "finite"),
        (lambda s: inkset.InkSet.from_arrays(NM, np.ones((2, 30))), ValueError, "30 values for 31"),
        (lambda s: inkset.InkSet.from_arrays(NM, np.ones((0, 31))), ValueError, "no spectra"),
        (lambda s: inkset.InkSet.from_arrays(NM, np.ones((2, 31)) / 2), ValueError, "`substrate`"),
    ],
)
def test_bad_input_is_an_exception(press, act, error, words):
    with pytest.raises(error, match=words):
        act(press)


def test_a_file_that_makes_a_parser_panic_is_an_exception(fixtures, capfd):
    with pytest.raises(inkset.Error, match="damaged"):
        inkset.inspect(fixtures / "guesses/short-record.xls")
    assert capfd.readouterr().err == ""


def test_a_long_job_reports_progress_lets_threads_run_and_stops_on_ctrl_c():
    started, seen = threading.Event(), []

    def listen(progress):
        seen.append(progress.overall)
        started.set()

    # This thread can send the signal only if the job has let go of the interpreter's lock.
    threading.Thread(
        target=lambda: started.wait() and os.kill(os.getpid(), signal.SIGINT), daemon=True
    ).start()
    with pytest.raises(KeyboardInterrupt):
        inkset.verify("eight", steps=25, yes=True, checkpoint="run.json", progress=listen)
    assert 0 <= seen[-1] < 0.5 and os.path.exists("run.json")


def volume_of(source):
    return (
        inkset.gamut(source).volume + inkset.Predictor(source).colours(np.zeros((10**5, 4))).sum()
    )


def test_a_forked_process_can_work_too(press):
    own = volume_of(press)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(volume_of, [press]).get(timeout=120) == own
