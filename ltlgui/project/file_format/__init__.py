"""The JSON inside a project file, described in docs/file-formats.md. `ltlgui.project.project_file` is the way in."""
