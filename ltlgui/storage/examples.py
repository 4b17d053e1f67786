"""The bundled examples."""

from dataclasses import dataclass
from importlib import resources

from ltlgui.project.scenario import Project
from ltlgui.storage.project_file import SUFFIX, loads


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    description: str


EXAMPLES = (
    Example("real-nights", "Real nights", "18 cities and 40 nights: see the saving against today's plan."),
    Example("regional-carrier", "Regional carrier", "32 cities, night by night: hubs, volume and three vehicles."),
    Example("first-steps", "First steps", "Seven terminals: see why freight shares trailers."),
    Example("operating-rules", "Operating rules", "18 Midwest cities: whole trailers, hubs, time limits and empties."),
)


def load_example(key: str) -> Project:
    return loads((resources.files("resources") / "examples" / f"{key}{SUFFIX}").read_bytes())
