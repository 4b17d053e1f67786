from ltlgui.editing.terminal_edits import free_spot
from ltlgui.project.network import Network, Terminal


def test_a_new_terminal_lies_among_the_others_across_the_date_line_and_on_none():
    terminals = [Terminal("Suva", 178.4, -18.1), Terminal("Apia", -171.8, -13.8)]
    for number in range(3):
        terminals.append(Terminal(f"T{number}", *free_spot(Network(geographic=True).with_terminals(terminals))))
        assert -180 <= terminals[-1].x < -172
    assert len({each.x for each in terminals}) == 5
