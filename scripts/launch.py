"""Runs certify from a checkout, and installs the larger packages when a command first imports one."""

import sys
from importlib import import_module, invalidate_caches
from types import FrameType

# A script has its own folder on the path, and not the checkout's root.
installer = import_module("install")


class InstallOnImport:
    """An import hook. It finds no module itself, but makes sure that Python's own finders can."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        is_at_hand = name in sys.stdlib_module_names or name in installer.LIGHT or name == "certify"
        # A library may try an import that it can do without, so only certify's own imports count.
        if path is not None or is_at_hand or _importing_package(sys._getframe(1)) != "certify":
            return
        try:
            announcement = f"this command needs {name}; installing it and the remaining packages, only once"
            installer.install(installer.set_that_provides(name), announcement)
        except installer.InstallError as error:
            from certify.errors import UndecidedError

            raise UndecidedError(str(error)) from None
        invalidate_caches()


def _importing_package(frame: FrameType | None) -> str:
    while frame is not None:
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package not in ("importlib", "_frozen_importlib"):
            return package
        frame = frame.f_back
    return ""


# Outside the guard below, so that a worker which starts by importing this script has the hook too.
sys.meta_path.insert(0, InstallOnImport)

if __name__ == "__main__":
    from certify.cli import main

    main()
