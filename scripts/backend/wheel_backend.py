"""maturin as a build backend, but with the tag that `maturin build` gives.

Called by pip, maturin tags a wheel linux_x86_64, which package indexes refuse.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import maturin
from maturin import *  # noqa: F403


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    arguments = maturin.get_maturin_pep517_args(config_settings)
    if "--compatibility" not in arguments:
        # Without a value it means the oldest manylinux that the program runs on.
        arguments = [*arguments, "--compatibility"]
    return str(maturin.build_wheel(wheel_directory, {"maturin.build-args": arguments}, metadata_directory))
