import pytest

from ltlgui.cli import main
from ltlgui.importing.checks import NOTHING_FOUND, check_result
from ltlgui.importing.folder import read_folder
from ltlgui.storage.examples import EXAMPLES, load_example
from tests.importing.samples import read, write_folder

YARDS = "name,lat,lon\nAsh,50,8\nElm,51,10\nOak,48.5,11\n"
ORDERS = "from,to,kg\nAsh,Elm,10\n"


def warnings(terminals=YARDS, demand=ORDERS, **tables):
    return check_result(read(terminals=terminals, demand=demand, **tables).network)


@pytest.mark.parametrize(
    ("tables", "sign"),
    [
        (
            {"terminals": YARDS + "Yew,0,0"},
            "At 0,0, in the sea off Africa, where a failed search for an address ends: Yew",
        ),
        ({"terminals": YARDS + "Yew,-50,9"}, "Far from all the other terminals: Yew (10,9"),
        (
            {"lanes": "from,to,km\nAsh,Elm,2200\nElm,Oak,340"},
            "1 lane has a distance far from the straight line. Ash to Elm",
        ),
        ({"lanes": "from,to,km\nAsh,Elm,130\nElm,Oak,205"}, "may be in another unit"),
        ({"lanes": "from,to,cost\nAsh,Elm,0\nElm,Oak,400"}, "1 lane has a distance or cost of 0"),
        ({"lanes": "from,to,km,hours\nAsh,Elm,220,180\nElm,Oak,340,1"}, "2 lanes have an impossible speed"),
        ({"lanes": "from,to,cost\nAsh,Elm,1.9\nElm,Oak,2.1"}, "look like rates"),
        ({"demand": None}, "no demand at all"),
        ({"demand": "kg,Ash,Elm,Oak\nAsh,0,130,205\nElm,130,0,215\nOak,205,215,0"}, "in step with the distances"),
    ],
)
def test_each_sign_gives_one_warning(tables, sign):
    (warning,) = warnings(**tables)
    assert sign in warning


def test_sound_networks_give_none():
    assert warnings(lanes="from,to,km,hours,cost\nAsh,Elm,220,3,400\nElm,Oak,340,4.5,610") == []
    assert warnings("name,lat,lon\nAsh,40.7,-74\nElm,41.9,-87.6\nOak,33.7,-84.4\nYew,34,-118.2") == []
    assert warnings("name,x,y\nAsh,0,0\nElm,1,1\nOak,2,0") == []
    for example in EXAMPLES:
        assert check_result(load_example(example.key).scenario.network) == []


def test_the_public_networks_give_none(shared):
    for name in ("japan-46", "turkey-81", "cab-25", "carrier-100", "paper-20-1"):
        assert check_result(read_folder(shared / "data" / name)) == [], name


def test_the_check_command(tmp_path, capsys):
    assert main(["check", str(write_folder(tmp_path))]) == 0
    assert capsys.readouterr().out == NOTHING_FOUND + "\n"
    assert main(["check", str(tmp_path), "--set", "speed=700"]) == 0
    assert "Warning: The speed of 700 km/h" in capsys.readouterr().out
