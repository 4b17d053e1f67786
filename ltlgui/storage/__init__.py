"""Project files, as docs/file-formats.md describes them, and writing any file whole or not at all. No Qt."""
