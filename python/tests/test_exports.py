"""Python gives what the command gives: tables, pictures, remarks and errors."""

import importlib.metadata
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from conftest import REPOSITORY, assert_is_export, remarks, run

import quakescore
from quakescore import _native

TINY = REPOSITORY / "sample_data" / "tiny.csv"


@pytest.mark.parametrize("view", _native.view_names())
def test_every_view_of_the_sample_is_that_of_export(view):
    words = [view, "--resamples", 20]
    done = run("export", *words, "--format", "svg")
    if done.returncode:
        with pytest.raises(quakescore.Error) as refusal:
            quakescore.open().table(view, resamples=20)
        assert done.stderr.endswith(f"error: {refusal.value}\n")
        return
    with remarks() as said:
        study = quakescore.open()
        table = study.table(view, resamples=20)
    assert sorted(said) == sorted(assert_is_export(table, *words).splitlines())
    assert study.figure(view, resamples=20).svg == done.stdout


@pytest.mark.parametrize(
    ("options", "line"),
    [
        ({"models": ["STEP", "SHARP"], "weekday": "mon"}, "--models STEP,SHARP --weekday mon"),
        ({"from_": date(2011, 8, 1), "to": 2011, "lag": np.int64(3)}, "--from 2011-08-01 --to 2011 --lag 3"),
        ({"from_": np.datetime64("2011-02"), "to": np.datetime64("2011-08")}, "--from 2011-02 --to 2011-08"),
        ({"from_": datetime(2011, 8, 2, 1, tzinfo=timezone(timedelta(hours=2)))}, "--from 2011-08-02"),
        ({"box": (-5, 14.5, 41.5, 43.5), "aggregate": 2}, "--box -5,14.5,41.5,43.5 --aggregate 2"),
        ({"disjoint": True, "floor": 1e-5, "reference": None}, "--disjoint --floor 0.00001"),
        ({"disjoint": False, "derive": [], "score": "patton:1.5"}, "--score patton:1.5"),
        ({"leave_out": (date(2011, 8, 24), 30)}, "--leave-out 2011-08-24,30"),
        ({"leave_out": [("2011-01-01", 9), "2011-03-01,5"]}, "--leave-out 2011-01-01,9 --leave-out 2011-03-01,5"),
        ({"derive": {"A": "scale(STEP,2)", "B": "mean(A,SHARP)"}}, "--derive A=scale(STEP,2) --derive B=mean(A,SHARP)"),
    ],
)
def test_python_values_mean_what_the_words_do(sample, options, line):
    assert_is_export(sample.table("dm", **options), "dm", *line.split())


def test_options_for_reading_and_named_inputs():
    study = quakescore.open({"x": TINY}, horizon=timedelta(days=2))
    assert all(model.startswith("x_") for model in study.models)
    assert_is_export(study.table("info"), "info", f"x={TINY}", "--horizon", "2d")


def test_a_name_with_a_comma_stays_one_name():
    frame = {"time": ["2016-01-01", "2016-01-02"], "observed": [0, 1], "a,b": [0.5, 0.5], "c\\": [1.0, 1.0]}
    assert quakescore.from_frame(frame).table("scores", models=["c\\", "a,b"])["model"].to_list() == ["c\\", "a,b"]


def test_a_figure_takes_its_options_shows_and_saves(sample):
    figure = sample.figure("murphy", differences=True, focus="STEP", to="2010-06")
    figure.save("murphy.svg")
    exported = run("export", "murphy", "--format=svg", "--differences", "--focus=STEP", "--to=2010-06").stdout
    assert Path("murphy.svg").read_text() == figure._repr_svg_() == exported
    with pytest.raises(quakescore.UsageError, match="PDF, PNG or SVG"):
        figure.save("murphy.csv")


@pytest.mark.parametrize("ending", ["pdf", "png"])
def test_a_figure_for_a_journal_is_that_of_the_command(sample, ending):
    sample.figure("ttest", mode="gains", figure_size="85x60", bare=True).save(f"own.{ending}")
    run("export", "ttest", "--mode=gains", "--figure-size=85x60", "--bare", "-o", f"command.{ending}")
    assert Path(f"own.{ending}").read_bytes() == Path(f"command.{ending}").read_bytes()


def test_log_likelihoods_and_probabilities_open_from_frames():
    times = [datetime(2020, 1, 1, 3), datetime(2020, 1, 2, 5)]
    terms = pl.DataFrame({"time": times * 2, "model": list("AABB"), "LL": [-1.0, -2.0, -3.0, -5.0]})
    assert quakescore.from_frame(terms).table("scores")["score"].to_list() == [1.5, 4.0]
    chances = pl.DataFrame({"time": times, "observed": [3, 0], "A": [0.5, 0.75]})
    scores = quakescore.from_frame(chances, probabilities=True).table("scores", score="brier")
    assert scores["score"].to_list() == [(0.25 + 0.5625) / 2]


def test_the_wheel_has_its_licences():
    files = importlib.metadata.files("quakescore")
    texts = " ".join(file.read_text() for file in files if "licenses" in file.parts)
    for holder in ["MIT License", "University of Southern California", "Natural Earth", "Bitstream"]:
        assert holder in texts


@pytest.mark.parametrize(
    "options",
    [{"models": "NOPE"}, {"from_": "2050"}, {"box": "0,1,0,1"}, {"mode": "none"}, {"leave_out": "1990-01-01,3"}],
)
def test_a_query_fails_just_where_the_command_does(sample, options):
    ((name, value),) = options.items()
    done = run("export", "scores", f"--{name.strip('_').replace('_', '-')}={value}")
    if done.returncode == 0:
        assert sample.table("scores", **options).height == len(sample.models)
        return
    with pytest.raises(quakescore.UsageError if done.returncode == 2 else quakescore.DataError) as refusal:
        sample.table("scores", **options)
    assert done.stderr.endswith(f"error: {refusal.value}\n")


def test_bad_data_has_the_place_and_remedy_of_the_command():
    Path("bad.csv").write_text("time,observed,a\n2011-01-01,0,-1\n")
    with pytest.raises(quakescore.DataError, match=r"line 2(.|\n)*help:") as refusal:
        quakescore.open("bad.csv")
    assert run("export", "scores", "bad.csv").stderr == f"error: {refusal.value}\n"


@pytest.mark.parametrize(
    ("view", "options", "message"),
    [
        ("score", {}, "the views are scores, dm"),
        ("dm", {"leave_outs": "x"}, "did you mean `leave_out`"),
        ("dm", {"horizon": "7d"}, "when the study is opened"),
        ("dm", {"weekday": "someday"}, "the weekdays are"),
        ("dm", {"to": 2011.10}, "is no date"),
        ("dm", {"models": []}, "empty list"),
        ("dm", {"lag": object()}, "of the type object"),
        ("dm", {"disjoint": "no"}, "true or false"),
    ],
)
def test_a_wrong_argument_says_what_is_right(sample, view, options, message):
    with pytest.raises(quakescore.UsageError, match=message):
        sample.table(view, **options)


def test_a_warning_points_at_the_caller():
    with pytest.warns(quakescore.Note, match="synthetic") as caught:
        quakescore.open()
    assert {each.filename for each in caught} == {__file__}
