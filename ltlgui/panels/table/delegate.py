"""The editors of a table's cells."""

from PySide6.QtCore import QAbstractItemModel, QTimer, Slot
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ltlgui.panels.table.model import ColumnsModel, Index


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: ColumnsModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.columns[index.column()]
        if not column.choices:
            return QLineEdit(parent)
        box = QComboBox(parent)
        box.addItems(list(column.labels or ()))
        box.setMinimumWidth(box.sizeHint().width())
        box.activated.connect(self._commit_choice)
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # A running solve refreshes the table, which must not wipe what is being typed.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit | QComboBox):
            model.setData(index, editor.text() if isinstance(editor, QLineEdit) else editor.currentText())

    @Slot()
    def _commit_choice(self) -> None:
        if isinstance(editor := self.sender(), QWidget):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)
