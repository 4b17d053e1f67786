"""What follows when a lane is drawn on the map."""

from PySide6.QtWidgets import QWidget

from ltlgui.dialogs import prompts
from ltlgui.editing.document import Document
from ltlgui.editing.lane_edits import add_lane

WITH_PLAN, ALONE = "Start with the Plan's Lanes", "Start with This Lane"


def take_drawn_lane(document: Document, parent: QWidget, first: str, second: str) -> None:
    """The first lane that is drawn ends the rule that every pair is a candidate, which must not happen unasked."""
    answer = ALONE
    if not document.network.listed_lanes_only:
        starts = [WITH_PLAN] * (document.shown is not None) + [ALONE]
        answer = prompts.ask(
            parent,
            "Use only the lanes that you list?",
            "So far, a plan may use a lane between any two terminals. From now on it will use only listed lanes.",
            dict.fromkeys(starts, prompts.Role.AcceptRole) | {"Cancel": prompts.Role.RejectRole},
        )
    if answer in (WITH_PLAN, ALONE):
        add_lane(document, first, second, keep_plan=answer == WITH_PLAN)
