"""The summary of an import, as rich text."""

from collections.abc import Sequence
from html import escape

from ltlgui import theme
from ltlgui.importing.importing import Imported


def report_html(imported: Imported, totals: Sequence[str], changes: Sequence[str]) -> str:
    findings, colours = imported.findings, theme.current()
    sections = (
        ("To put right", colours.danger, findings.error_lines()),
        ("What changes", colours.accent, changes),
        ("To check", colours.warning, findings.warnings),
        ("Notes", colours.muted, findings.notes),
        ("What was read", colours.muted, [str(table) for table in imported.tables]),
    )
    parts = [f"<p style='margin:0; font-size:large'><b>{escape(' · '.join(totals))}</b></p>"] * bool(totals)
    for title, colour, lines in sections:
        if lines:
            parts.append(f"<p style='margin:6px 0 1px 0; color:{colour}'><b>{title}</b></p>")
            parts += [f"<p style='margin:0 0 2px 10px'>{escape(line)}</p>" for line in lines]
    return "".join(parts)
