"""The tabs under the preview: the summary, and whatever is still to be settled."""

from PySide6.QtWidgets import QTabWidget, QTextBrowser, QWidget

from ltlgui.dialogs.importing.entries import ImportPreview
from ltlgui.dialogs.importing.name_matcher import NameMatcher
from ltlgui.dialogs.importing.places_tab import PlacesTab
from ltlgui.dialogs.importing.question_list import QuestionList
from ltlgui.dialogs.importing.report import report_html
from ltlgui.importing.importing import Imported


class ResultTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.report, self.matcher = QTextBrowser(), NameMatcher()
        self.questions, self.places = QuestionList(), PlacesTab()
        self._foremost: QWidget | None = None
        self.report.setPlaceholderText("The totals, and whatever is left out, appear here once the tables are read.")
        self.report.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.addTab(self.report, "Summary")
        self.addTab(self.matcher, "Names to match")
        for tab in self.questions, self.places:
            self.setTabVisible(self.addTab(tab, ""), False)

    def show_preview(self, preview: ImportPreview) -> None:
        imported = preview.imported
        self.report.setHtml(report_html(imported, preview.totals, preview.changes))
        self.report.setEnabled(True)
        self.questions.setEnabled(True)
        self.matcher.show_names(imported.findings.unmatched, imported.network)
        self.questions.show_questions(preview.questions)
        self.places.show_places(imported.places, imported.network)
        self._show_tabs(imported, bool(preview.changes))

    def _show_tabs(self, imported: Imported, is_update: bool) -> None:
        """The tab with something to settle comes forward, then any changes or warnings, then the map of the places."""
        unmatched, asked, doubtful = imported.findings.unmatched, self.questions.questions, self.places.doubtful_places
        mapped = bool(imported.places or self.places.country.value) or imported.network.geographic
        warnings = len(imported.findings.warnings)
        for tab, title, visible in (
            (self.report, f"Summary ({warnings:,} to check)" if warnings else "Summary", True),
            (
                self.matcher,
                f"Names to match ({len(unmatched):,})" if unmatched else "Names matched",
                self.matcher.in_use,
            ),
            (self.questions, f"Questions ({len(asked):,})", bool(asked)),
            (self.places, f"Places ({doubtful:,} to check)" if doubtful else "Places", mapped),
        ):
            self.setTabText(self.indexOf(tab), title)
            self.setTabVisible(self.indexOf(tab), visible)
        wanting = (self.questions, asked), (self.places, self.places.open_places), (self.matcher, unmatched)
        first = next(
            (tab for tab, wants in (*wanting, (self.report, imported.findings.errors or is_update)) if wants), None
        )
        first = first or (self.places if doubtful or (imported.places and not warnings) else self.report)
        if first is not self._foremost:
            self.setCurrentWidget(first)
        self._foremost = first
