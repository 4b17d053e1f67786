from PySide6.QtCore import Qt

from ltlgui.dialogs.random_network import RandomNetworkDialog
from tests.window.driving import CONTROL, click, press, tile


def test_the_start_page_makes_a_random_network_and_comes_back_on_close(window):
    click(tile(window, "Random network"))
    dialog = window.findChild(RandomNetworkDialog)
    dialog.terminals.setValue(12)
    click(dialog.confirm)
    assert len(window.document.network.terminals) == 12 and window.canvas.isVisible()
    press(window, Qt.Key.Key_W, CONTROL)
    assert window.start_page.isVisible() and not window.docks.left.isVisible()


def test_solving_nothing_says_what_is_missing(window):
    click(tile(window, "Draw on the map"))
    click(window.solve_button.button)
    assert window.document.network.geographic and not window.controller.running
    assert window.notice.isVisible() and "two terminals" in window.notice.text()
