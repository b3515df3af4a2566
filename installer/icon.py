"""Draws resources/icon.svg into the .ico file named on the command line."""

import sys

from PIL import Image
from PySide6.QtGui import QImage, QImageReader

from fieldapp.bundled import RESOURCES

drawn = QImageReader(str(RESOURCES / "icon.svg")).read()
pixels = drawn.convertToFormat(QImage.Format.Format_RGBA8888)
size = (pixels.width(), pixels.height())
Image.frombytes("RGBA", size, bytes(pixels.constBits())).save(sys.argv[1])
