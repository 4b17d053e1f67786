"""Whatever the first release did, the product still does. It may do more.

The record leaves open what a search finds by its luck: the plan of the paper's method, which proves nothing there.
"""

import json
from pathlib import Path

import pytest

from tests.releases import observing

RECORD = json.loads((Path(__file__).parent / "first-release.json").read_text("utf-8"))


def recorded(part):
    return {key.removeprefix(f"{part}: "): value for key, value in RECORD.items() if key.startswith(f"{part}: ")}


def differences(then, now, place=""):
    """A dictionary may have gained keys, and None in the record stands for any value."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            yield from differences(value, now[key], f"{place}/{key}") if key in now else [f"{place}/{key} is gone"]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}/{index}")
    elif then is not None and now != (pytest.approx(then, rel=1e-9, abs=1e-9) if type(then) is float else then):
        yield f"{place} was {then!r} and is {now!r}"


def test_a_loss_or_a_change_is_noticed_and_a_gain_is_not():
    then = {"kept": [1.0, "a"], "lost": None}
    assert not list(differences(then, {"kept": [1.0, "a"], "lost": 3, "new": 1}))
    assert list(differences(then, {"kept": [1.1, "a"]})) == ["/kept/0 was 1.0 and is 1.1", "/lost is gone"]


@pytest.mark.parametrize("part", ["api", "solver", "flags", "project"])
def test_it_is_as_it_was(part):
    assert recorded(part)
    assert list(differences(recorded(part), getattr(observing, f"observe_{part}")())) == []


def test_the_commands_do_what_they_did(tmp_path, qapp):
    assert list(differences(recorded("commands"), observing.observe_commands(tmp_path))) == []


def test_nothing_new_is_required():
    api, flags = observing.observe_api(), observing.observe_flags()
    for name, then in recorded("api").items():
        assert {key for key, now in api[name].items() if now["default"] == "required"} <= then.keys(), name
    for command, then in recorded("flags").items():
        assert {flag for flag, now in flags[command].items() if now["required"]} <= then.keys(), command


def test_every_flag_of_the_release_is_tried():
    tried = {word for command in observing.COMMANDS for word in command.split()} | {"-h", "--help"}
    assert {flag for flags in recorded("flags").values() for flag in flags if flag.startswith("-")} <= tried
