"""The papers' tables as their scanned text has them, model-transcribed, and how each is recomputed."""

import json
from collections.abc import Mapping
from importlib import resources
from typing import Any

from . import cho_lai, chyzak, lawton, sivalingam
from .recipe import Recipe

RECIPES: Mapping[str, Recipe] = {**sivalingam.RECIPES, **lawton.RECIPES, **cho_lai.RECIPES, **chyzak.RECIPES}


def stored_table(name: str) -> Any:
    return json.loads((resources.files(__package__) / "tables" / f"{name}.json").read_text(encoding="utf-8"))
