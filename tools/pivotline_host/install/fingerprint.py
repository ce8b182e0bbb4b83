"""Tells one build of the firmware from another, which the version alone does not."""

from hashlib import sha256

from pivotline_host.resources import FIRMWARE_PACKAGE


def own_build() -> str:
    """A digest of the firmware's source, the same in a checkout and a wheel, on any system."""
    paths = FIRMWARE_PACKAGE.rglob("*.py")
    sources = {path.relative_to(FIRMWARE_PACKAGE).as_posix(): path for path in paths}
    digest = sha256()
    for name in sorted(sources):
        digest.update(f"{name}\0{sources[name].read_text(encoding='utf-8')}\0".encode())
    return digest.hexdigest()[:12]
