"""The one selection that the canvas and all tables share. Everything is named by terminal id."""

from dataclasses import dataclass

from ltlgui.project.network import Network


@dataclass(frozen=True)
class Selection:
    """Terminals, a lane or a demand; and, apart from that, the destination whose tree is shown."""

    terminals: frozenset[str] = frozenset()
    lane: tuple[str, str] | None = None
    demand: tuple[str, str] | None = None
    destination: str | None = None

    @property
    def entry(self) -> tuple[str | None, str | None]:
        """The terminal and the destination of the freight that is meant, as far as the selection tells them."""
        if self.demand is not None:
            return self.demand
        terminal = self.lane[0] if self.lane else min(self.terminals) if len(self.terminals) == 1 else None
        return terminal, self.destination

    def within(self, network: Network) -> "Selection":
        """The selection without whatever the network no longer has."""
        known = network.index.keys()
        return Selection(
            frozenset(self.terminals & known),
            self.lane if set(self.lane or ()) <= known else None,
            self.demand if set(self.demand or ()) <= known else None,
            self.destination if self.destination in known else None,
        )
