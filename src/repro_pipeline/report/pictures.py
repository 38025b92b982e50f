"""Figures made small enough to travel inside the page."""

import base64
import io
from collections.abc import Mapping
from typing import NamedTuple

from PIL import Image

BUDGET = 3_000_000  # characters for all pictures, which leaves the page under 4 MB
WEBP_MAX_SIDE = 16_383


class Picture(NamedTuple):
    """A data URL, and its size in pixels."""

    url: str
    width: int
    height: int


def embedded(pngs: Mapping[str, bytes], budget: int = BUDGET) -> dict[str, Picture]:
    """Return the pictures as WebP, as wide as the budget allows."""
    for width, quality in ((1440, 80), (1100, 70), (800, 60), (560, 50), (360, 40)):
        pictures = {name: _webp(png, width, quality) for name, png in pngs.items()}
        if sum(len(picture.url) for picture in pictures.values()) <= budget:
            break
    return pictures


def _webp(png: bytes, width: int, quality: int) -> Picture:
    image, file = Image.open(io.BytesIO(png)).convert("RGB"), io.BytesIO()
    image.thumbnail((width, WEBP_MAX_SIDE), Image.Resampling.LANCZOS)
    image.save(file, "WEBP", quality=quality, method=2)
    url = "data:image/webp;base64," + base64.b64encode(file.getvalue()).decode()
    return Picture(url, *image.size)
