"""Cut the font that HTML sheets carry out of Latin Modern Math, which TeX Live installs."""

import subprocess
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

TARGET = Path(__file__).parent.parent / "derive/sheets/writers/font/derive-math.woff"
ITALIC = "1D434-1D467,210E,1D6E2-1D71B"
SIGNS = "±·×°µ′″∂∇∑∏−∗√∝∞∠∫∬∭∮≈≅≠≡≤≥≪≫⋅→⇒∧∨¬∈⌈⌉⌊⌋‖ℓℏ…⋯‾"

source = subprocess.run(["kpsewhich", "latinmodern-math.otf"], capture_output=True, text=True, check=True).stdout
font = TTFont(source.strip(), recalcTimestamp=False)
cutter = subset.Subsetter(subset.Options(hinting=False, layout_features=[], drop_tables=["FFTM"]))
cutter.populate(unicodes=subset.parse_unicodes(f"20-7E,A0,391-3A9,3B1-3C9,{ITALIC}"), text=SIGNS)
cutter.subset(font)
# The licence asks that a changed font take another name.
for record in font["name"].names:
    if record.nameID in (1, 3, 4, 6):
        record.string = "DeriveMath"
font["CFF "].cff.fontNames = ["DeriveMath"]
font.flavor = "woff"
font.save(TARGET)
