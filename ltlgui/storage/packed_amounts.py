"""A long array of amounts as compressed text, exact to the last bit.

The array is cut into blocks. An amount that is not 0 is stored as a whole number of `digits`, over a power of ten, and
a `correction`: how many representable numbers lie between that quotient and the amount. Weights have few decimals, so
both are small. Each is stored byte by byte, since like bytes compress well, and without its leading zero bytes.
"""

import base64
import json
import weakref
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.project.errors import InputError
from ltlgui.project.ranges import AMOUNT, Range
from ltlgui.storage.json_node import JsonNode
from solver.model.arrays import Floats

BLOCK = 2**20
_DECIMALS = Range("a whole number from 0 to 3", 0, 3, whole=True)
_WORD = np.dtype("<i8")

Blocks = tuple[bytes, ...]
"""The JSON text of each block."""
_known: dict[int, Blocks] = {}
"""By the id of a living array. Arrays are immutable, so none is packed twice."""


def packed(amounts: Floats) -> Blocks:
    if id(amounts) not in _known:
        flat = amounts.ravel()
        _remember(amounts, (_packed_block(flat[start : start + BLOCK]) for start in range(0, flat.size, BLOCK)))
    return _known[id(amounts)]


def unpacked(node: JsonNode, shape: tuple[int, int]) -> Floats:
    """Reads an array whose shape the caller has checked. No text is inflated beyond the size that this gives it."""
    amounts = np.zeros(shape)
    flat, starts = amounts.reshape(-1), range(0, amounts.size, BLOCK)
    for start, block in zip(starts, node.items(len(starts)), strict=True):
        _unpack_block(block, flat[start : start + BLOCK])
    _remember(amounts, node.value)
    return amounts


def _remember(amounts: Floats, blocks: Iterable[dict[str, Any]]) -> None:
    _known[id(amounts)] = tuple(json.dumps(each, separators=(",", ":")).encode() for each in blocks)
    weakref.finalize(amounts, _known.pop, id(amounts), None)


def _packed_block(amounts: Floats) -> dict[str, Any]:
    filled = amounts != 0
    values = amounts[filled].astype(float, copy=False)
    if fault := _fault(values):
        raise InputError(f"An amount of its history {fault}.")
    decimals = _usual_decimals(values)
    digits = np.rint(values * 10**decimals).astype(np.int64)
    correction = values.view(np.int64) - (digits / 10**decimals).view(np.int64)
    return {
        "filled": _deflated(np.packbits(filled)),
        "decimals": decimals,
        "digits": _bytewise(digits),
        # The sign goes to the lowest bit, so that a small negative number has leading zeros too.
        "correction": _bytewise((correction << 1) ^ (correction >> 63)),
        "checksum": _checksum(values),
    }


def _unpack_block(node: JsonNode, amounts: Floats) -> None:
    given = node.members(("filled", "decimals", "digits", "correction", "checksum"))
    filled = np.flatnonzero(np.unpackbits(_inflated(given["filled"], -(-len(amounts) // 8)), count=len(amounts)))
    digits, correction = (_whole_numbers(given[key], len(filled)) for key in ("digits", "correction"))
    quotients = digits / 10 ** int(given["decimals"].within(_DECIMALS))
    values = (quotients.view(np.int64) + ((correction >> 1) ^ -(correction & 1))).view(float)
    if _checksum(values) != given["checksum"].value:
        node.refuse("is damaged: this part of a history does not match its checksum")
    if fault := _fault(values):
        node.refuse(f"has an amount that {fault}")
    amounts[filled] = values


def _checksum(values: Floats) -> int:
    return zlib.crc32(values.astype("<f8", copy=False).data)


def _fault(values: Floats) -> str | None:
    return (AMOUNT.fault(values.min()) or AMOUNT.fault(values.max())) if len(values) else None


def _usual_decimals(values: Floats) -> int:
    """The fewest decimals that nearly all of a sample have. Any choice is exact; a good one is short."""
    sample = values[:: max(1, len(values) // 1000)]
    for decimals in range(int(_DECIMALS.most) + 1):
        if np.isclose(sample, sample.round(decimals), rtol=1e-13, atol=0).sum() >= 0.99 * len(sample):
            return decimals
    return 0


def _bytewise(numbers: NDArray[np.int64]) -> list[str]:
    width = -(-int(numbers.view(np.uint64).max(initial=0)).bit_length() // 8)
    places = numbers.astype(_WORD, copy=False).view(np.uint8).reshape(-1, _WORD.itemsize)
    return [_deflated(places[:, place]) for place in range(width)]


def _whole_numbers(node: JsonNode, count: int) -> NDArray[np.int64]:
    if len(node.of_kind(list)) > _WORD.itemsize:
        node.refuse(f"has {len(node.value):,} entries; the most is {_WORD.itemsize}")
    places = np.zeros((count, _WORD.itemsize), np.uint8)
    for place, text in enumerate(node.items()):
        places[:, place] = _inflated(text, count)
    return places.view(_WORD).ravel()


def _deflated(data: NDArray[np.uint8]) -> str:
    # Looking only for runs is several times faster, and freight has no longer patterns to find.
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    return base64.b64encode(packer.compress(data.tobytes()) + packer.flush()).decode()


def _inflated(node: JsonNode, size: int) -> NDArray[np.uint8]:
    text, unpacker = node.of_kind(str), zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(text, validate=True), size + 1)
    except (ValueError, zlib.error):
        node.refuse("is damaged: this part of a history cannot be unpacked")
    if len(data) != size or not unpacker.eof or unpacker.unused_data:
        node.refuse(f"is damaged: this part of a history does not hold the {size:,} bytes that it should")
    return np.frombuffer(data, np.uint8)
