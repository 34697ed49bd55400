"""Libraries that only an extra installs."""

from importlib import import_module

from ...reference.errors import InputError


def require_extra(module: str, extra: str) -> None:
    try:
        import_module(module)
    except ImportError:
        raise InputError(
            f"{module} is not installed: install the extra wavecert[{extra}], or run pip install {module}"
        ) from None
