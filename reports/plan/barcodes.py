"""Barcodes for pick sheets, as modules: the smallest bars or squares, which the page draws."""

import zxingcpp

_LONGEST_LINEAR = 290  # Modules. A longer bar would not fit its column at a width that scanners read.


def barcode(text: str) -> list[str]:
    """Encode text as rows of 1 (dark) and 0 (light): one row of Code 128, or a QR code if that cannot carry it."""
    if text.isascii() and text.isprintable() and len(text) <= 50:
        bars = _modules(text, zxingcpp.BarcodeFormat.Code128)[0]
        if len(bars) <= _LONGEST_LINEAR:
            return [bars]
    return _modules(text[:500], zxingcpp.BarcodeFormat.QRCode)


def _modules(text: str, kind: zxingcpp.BarcodeFormat) -> list[str]:
    image = memoryview(zxingcpp.create_barcode(text, kind).to_image(add_quiet_zones=False))  # type: ignore[arg-type]
    assert image.shape is not None
    pixels, width = image.tobytes().translate(b"1" * 128 + b"0" * 128).decode(), image.shape[1]
    return [pixels[at : at + width] for at in range(0, len(pixels), width)]
