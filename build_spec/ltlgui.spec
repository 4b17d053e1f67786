"""PyInstaller's recipe for Linux, Windows and macOS. Run it through `python3 run.py build`, which makes the kernels."""

from build_spec.layout import KERNELS, NOTICES, ROOT, SPEC_FOLDER, SYSTEM, TITLE
from build_spec.notices import collect_notices
from build_spec.trimming import EXCLUDED_MODULES, without_unused_files, without_unused_libraries
from build_spec.windows_runtime import runtime_folders, with_runtime
from ltlgui import __version__

ICONS = ROOT / "resources" / "icons"

# Some are imported by name, and the kernels name the modules of their types.
own_modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("ltlgui", "solver", "resources")
    for path in (ROOT / package).rglob("*.py")
    if path.stem != "__main__"
]
resources = [
    (str(path), str(path.parent.relative_to(ROOT)))
    for path in (ROOT / "resources").rglob("*")
    if path.is_file() and path.suffix not in (".py", ".pyc")
]
manual = [(str(ROOT / "docs" / "*.md"), "docs"), (str(ROOT / "docs" / "images"), "docs/images")]
analysis = Analysis(
    [str(SPEC_FOLDER / "launcher.py")],
    pathex=[str(ROOT)],
    datas=[*resources, *manual, (str(KERNELS), "kernels")],
    # pyqtgraph imports Qt's modules by name, as zoneinfo does tzdata.
    hiddenimports=[*own_modules, "build_spec.kernel_locator", "tzdata", "PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"],
    excludes=EXCLUDED_MODULES,
)
binaries, data = without_unused_files(analysis.binaries), without_unused_files(analysis.datas)
if SYSTEM == "linux":
    binaries, data = without_unused_libraries(binaries, data)
if SYSTEM == "windows":
    binaries = with_runtime(binaries, runtime_folders())
NOTICES.write_text(collect_notices(source for _, source, _ in [*analysis.pure, *binaries] if source), "utf-8")
data.append((NOTICES.name, str(NOTICES), "DATA"))

modules = PYZ(analysis.pure)


def executable(name, console):
    icon = str(ICONS / "ltlgui.ico") if SYSTEM == "windows" else None
    # The desktop may start a program with no locale, and file names are UTF-8 all the same.
    options = [("X utf8", None, "OPTION")]
    return EXE(modules, analysis.scripts, options, name=name, console=console, icon=icon, exclude_binaries=True)


executables = [executable("ltlgui", console=SYSTEM != "macos")]
if SYSTEM == "windows":
    # A windowed program has no standard output, and a console program opens a console when it is double-clicked.
    executables.append(executable(TITLE, console=False))
folder = COLLECT(*executables, binaries, data, name="ltlgui", upx=False)

if SYSTEM == "macos":
    project_type = {
        "UTTypeIdentifier": "org.ltlgui.ltlplan",
        "UTTypeDescription": f"{TITLE} project",
        "UTTypeConformsTo": ["public.json"],
        "UTTypeTagSpecification": {"public.filename-extension": ["ltlplan"]},
    }
    document_type = {
        "CFBundleTypeName": f"{TITLE} project",
        "CFBundleTypeRole": "Editor",
        "CFBundleTypeIconFile": "ltlgui.icns",
        "LSHandlerRank": "Owner",
        "LSItemContentTypes": [project_type["UTTypeIdentifier"]],
    }
    BUNDLE(
        folder,
        name=f"{TITLE}.app",
        icon=str(ICONS / "ltlgui.icns"),
        bundle_identifier="org.ltlgui.planner",
        version=__version__,
        info_plist={
            "CFBundleDocumentTypes": [document_type],
            "UTExportedTypeDeclarations": [project_type],
            "NSHighResolutionCapable": True,
        },
    )
